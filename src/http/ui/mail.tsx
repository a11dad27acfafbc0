import { renderToString } from 'preact-render-to-string';
import type { Letter, Message } from '../../mail/letters.js';
import { type Brand, inkOn } from './brand.js';
import { text } from './text/index.js';

const paths: Partial<Record<Letter['kind'], string>> = {
  verifyEmail: '/ap/verify',
  confirmNewEmail: '/ap/verify',
  finishSignUp: '/ap/welcome',
  resetPassword: '/ap/reset',
  alreadyRegistered: '/ap/reset',
  passwordChanged: '/ap/forgot',
  passkeyAdded: '/account/security',
  passkeyRemoved: '/account/security',
  authenticatorRemoved: '/account/security',
  recoveryCodeUsed: '/account/security',
  invitation: '/ap/invitation',
};

/** Plain text, and HTML with inline styles and no images, which is all that mail programs agree on. */
export function composeMail({ brand, issuer }: { brand: Brand; issuer: string }, to: string, letter: Letter): Message {
  const { subject, body, action, note } = text.mail[letter.kind](
    brand.name,
    'newEmail' in letter ? letter.newEmail : '',
  );
  const url = action && `${issuer}${paths[letter.kind]}${'token' in letter ? `?token=${letter.token}` : ''}`;
  const button = {
    display: 'inline-block',
    padding: '12px 20px',
    borderRadius: '10px',
    fontWeight: 600,
    textDecoration: 'none',
  };
  const quiet = { color: '#5c5f66', fontSize: '14px' };
  const html = renderToString(
    <html lang={text.language}>
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width" />
        <title>{subject}</title>
      </head>
      <body
        style={{
          margin: 0,
          padding: '24px 16px',
          background: '#f6f5f2',
          color: '#1c1d20',
          font: '16px/1.5 system-ui, Arial, sans-serif',
        }}
      >
        <div
          style={{
            maxWidth: '440px',
            margin: '0 auto',
            padding: '12px 28px',
            background: '#fff',
            border: '1px solid #e3e1dc',
            borderRadius: '18px',
          }}
        >
          <p style={{ ...quiet, fontWeight: 700 }}>{brand.name}</p>
          <h1 style={{ fontSize: '22px', lineHeight: 1.25 }}>{subject}</h1>
          <p>{body}</p>
          {url && (
            <p>
              <a href={url} style={{ ...button, background: brand.color, color: inkOn(brand.color) }}>
                {action}
              </a>
            </p>
          )}
          <p style={quiet}>{note}</p>
        </div>
      </body>
    </html>,
  );
  return {
    to,
    subject,
    html: `<!doctype html>${html}`,
    text: `${[body, url && `${action}:\n${url}`, note].filter(Boolean).join('\n\n')}\n`,
  };
}
