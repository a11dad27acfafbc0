import type { VNode } from 'preact';
import { renderToString } from 'preact-render-to-string';
import type { Addressed, Letter, Message } from '../../mail/letters.js';
import { type Catalogue, catalogueOf, say } from '../../text/catalogue.js';
import type { Languages } from '../../text/languages.js';
import { nearestOf } from '../../text/tags.js';
import { type Brand, inkOn } from './brand/brand.js';

interface MailWords {
  subject: string;
  body: string;
  /** Someone's own words, set apart, and what leads up to them. */
  quote?: { lead: string; text: string };
  /** The words on the link, if there is one. */
  action?: string;
  note: string;
}

const paths: Partial<Record<Letter['kind'], string>> = {
  verifyEmail: '/ap/verify',
  confirmNewEmail: '/ap/verify',
  finishSignUp: '/ap/welcome',
  resetPassword: '/ap/reset',
  alreadyRegistered: '/ap/reset',
  passwordChanged: '/ap/forgot',
  passkeyAdded: '/account/security',
  passkeyRemoved: '/account/security',
  authenticatorAdded: '/account/security',
  recoveryCodesRenewed: '/account/security',
  authenticatorRemoved: '/account/security',
  recoveryCodeUsed: '/account/security',
  providerLinked: '/account/security',
  providerUnlinked: '/account/security',
  wrongCodes: '/ap/forgot',
  invitation: '/ap/invitation',
  reviewAsked: '/admin/reviews',
  operatorsNoticesOff: '/admin/notices',
};

// The pages' card, with the colours of styles/tokens.css. Mail programs agree only on inline styles and no images,
// so the dark theme is an extra for those that also read a style sheet.
const styles = {
  body: 'margin:0;padding:8px 16px 24px;background:#f6f5f2;color:#1c1d20;font:16px/1.5 system-ui,Arial,sans-serif;text-align:center',
  brand: 'font-size:18px;font-weight:700',
  card: 'max-width:380px;margin:0 auto;padding:12px 24px;background:#fff;border:1px solid #e3e1dc;border-radius:18px',
  title: 'font-size:22px;line-height:1.25',
  button: 'display:block;padding:11px 16px;border-radius:10px;font-weight:600;text-decoration:none',
  quote: 'padding-left:12px;border-left:3px solid #8b8d92;text-align:start;white-space:pre-line;overflow-wrap:anywhere',
  note: 'color:#5c5f66;font-size:14px',
};
const DARK_THEME = `@media (prefers-color-scheme:dark){
body{background:#111214!important;color:#eeeeef!important}
.card{background:#1b1d21!important;border-color:#2f3238!important}
.note{color:#a6a9b0!important}}`;

export function composeMail(
  { brand, issuer, languages }: { brand: Brand; issuer: string; languages: Languages },
  { to, letter, wishes = [] }: Addressed,
): Message {
  const wished = nearestOf(wishes, languages.offered);
  const text = catalogueOf(languages, wished);
  const words = wordsOf(text, brand.name, letter);
  const { subject, body, quote, action, note } = words;
  const url = action && issuer + pathOf(letter, wished);
  return {
    to,
    subject,
    language: text.language,
    html: `<!doctype html>${renderToString(<Mail text={text} brand={brand} url={url} {...words} />)}`,
    text: `${[body, quote?.lead, quote?.text, url && `${action}\n${url}`, note].filter(Boolean).join('\n\n')}\n`,
  };
}

function wordsOf({ mail }: Catalogue, brand: string, letter: Letter): MailWords {
  const values = { brand, newEmail: 'newEmail' in letter ? letter.newEmail : '' };
  const words = mail[letter.kind];
  const quoted = 'adminsMessage' in letter ? letter.adminsMessage : '';
  return {
    subject: say(words.subject, values),
    body: say(words.body, values),
    quote: quoted ? { lead: mail.reviewerWrote, text: quoted } : undefined,
    action: 'action' in words ? words.action : undefined,
    note: words.note,
  };
}

/** The link may be opened in another browser, so it says which language the login was in. */
function pathOf(letter: Letter, language: string | undefined): string {
  if ('applicationId' in letter)
    return `/console/applications/${letter.applicationId}/${letter.kind === 'noticesOff' ? 'notices' : 'review'}`;
  // The token is last, where a full stop that a mail program takes along does no harm.
  const query = [language && `ui_locales=${language}`, 'token' in letter && `token=${letter.token}`].filter(Boolean);
  return `${paths[letter.kind]}${query.length > 0 ? `?${query.join('&')}` : ''}`;
}

function Mail({
  text,
  brand,
  url,
  subject,
  body,
  quote,
  action,
  note,
}: MailWords & { text: Catalogue; brand: Brand; url: string | undefined }): VNode {
  return (
    <html lang={text.language} dir={text.direction}>
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width" />
        <meta name="color-scheme" content="light dark" />
        <title>{subject}</title>
        <style>{DARK_THEME}</style>
      </head>
      <body style={styles.body}>
        <p style={styles.brand}>{brand.name}</p>
        {/* Webmail drops the outer elements. */}
        <div class="card" lang={text.language} dir={text.direction} style={styles.card}>
          <h1 style={styles.title}>{subject}</h1>
          <p>{body}</p>
          {quote && (
            <>
              <p>{quote.lead}</p>
              <p dir="auto" style={styles.quote}>
                {quote.text}
              </p>
            </>
          )}
          {url && (
            <a href={url} style={`${styles.button};background:${brand.color};color:${inkOn(brand.color)}`}>
              {action}
            </a>
          )}
          <p class="note" style={styles.note}>
            {note}
          </p>
        </div>
      </body>
    </html>
  );
}
