import type { VNode } from 'preact';
import { renderToString } from 'preact-render-to-string';
import type { Letter, Message } from '../../mail/letters.js';
import type { Catalogue } from '../../text/catalogue.js';
import { type Brand, inkOn } from './brand/brand.js';

type MailWords = ReturnType<Catalogue['mail'][Letter['kind']]>;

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
  { brand, issuer }: { brand: Brand; issuer: string },
  text: Catalogue,
  to: string,
  letter: Letter,
): Message {
  const words = text.mail[letter.kind](brand.name, detailOf(letter));
  const { subject, body, quote, action, note } = words;
  const url = action && issuer + pathOf(letter);
  return {
    to,
    subject,
    html: `<!doctype html>${renderToString(<Mail language={text.language} brand={brand} url={url} {...words} />)}`,
    text: `${[body, quote, url && `${action}:\n${url}`, note].filter(Boolean).join('\n\n')}\n`,
  };
}

function detailOf(letter: Letter): string {
  if ('adminsMessage' in letter) return letter.adminsMessage;
  return 'newEmail' in letter ? letter.newEmail : '';
}

function pathOf(letter: Letter): string {
  if ('applicationId' in letter)
    return `/console/applications/${letter.applicationId}/${letter.kind === 'noticesOff' ? 'notices' : 'review'}`;
  return `${paths[letter.kind]}${'token' in letter ? `?token=${letter.token}` : ''}`;
}

function Mail({
  language,
  brand,
  url,
  subject,
  body,
  quote,
  action,
  note,
}: MailWords & { language: string; brand: Brand; url: string | undefined }): VNode {
  return (
    <html lang={language}>
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width" />
        <meta name="color-scheme" content="light dark" />
        <title>{subject}</title>
        <style>{DARK_THEME}</style>
      </head>
      <body style={styles.body}>
        <p style={styles.brand}>{brand.name}</p>
        <div class="card" style={styles.card}>
          <h1 style={styles.title}>{subject}</h1>
          <p>{body}</p>
          {quote && (
            <p dir="auto" style={styles.quote}>
              {quote}
            </p>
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
