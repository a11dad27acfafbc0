import { TOTP } from 'otpauth';
import { openAs } from './flows.js';

/** Turns on an authenticator app for the user. `nextCode` moves the clock to a step that has not been used. */
export async function enrol(provider, user, visitor = undefined) {
  const form = await openAs(provider, user, '/account/security/authenticator', visitor);
  const totp = new TOTP({ secret: form.dom.querySelector('.copyable code').text.replaceAll(' ', '') });
  const codeAt = (seconds = 0) => totp.generate({ timestamp: provider.now + seconds * 1000 });
  const page = await form.press('Turn on', { code: codeAt() });
  const nextCode = () => {
    provider.advance(30);
    return codeAt();
  };
  return {
    form,
    page,
    codeAt,
    nextCode,
    secret: totp.secret.base32,
    recoveryCodes: page.dom.querySelector('.copyable code').text.split('\n'),
  };
}
