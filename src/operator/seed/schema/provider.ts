import type { ZodType } from 'zod';
import type { Provider } from '../../../accounts/deps.js';
import { MAX_APP_NAME_LENGTH } from '../../../platform/limits.js';
import { isOnThisMachine } from '../../../platform/loopback.js';
import type { Checked } from '../../../platform/typed-text.js';
import { anyText, checked, claimName, credential, line, mapping, scopeNames, textList } from './parts.js';

const MAX_CREDENTIAL_BYTES = 2048;
const USUAL_SCOPES = ['email', 'profile'];
/** OpenID Connect Core §5.7: these may change, and may pass to another person. */
const UNSTABLE_CLAIMS = ['email', 'phone_number', 'preferred_username', 'name', 'nickname'];

const id = anyText
  .trim()
  .regex(/^[A-Za-z0-9][\w-]{0,39}$/, 'Use 1 to 40 letters, digits, - and _. It is part of the callback URL.');

const issuerProblems = {
  notUrl: 'Use the URL of the issuer with no query, such as https://accounts.example.com.',
  plainHttp: 'Use https://. Plain HTTP is only for a provider on this machine.',
};

/** People paste the discovery document's address, since that is the one that opens in a browser. */
function checkIssuer(typed: string): Checked<keyof typeof issuerProblems> {
  const text = typed.trim().replace(/\/\.well-known\/openid-configuration$/, '');
  const url = /^https?:\/\//i.test(text) && !/[?#]/.test(text) ? URL.parse(text) : null;
  if (!url || url.username || url.password) return { problem: 'notUrl' };
  if (url.protocol === 'http:' && !isOnThisMachine(url.hostname)) return { problem: 'plainHttp' };
  return { value: url.href.replace(/\/$/, '') };
}

const scopes = scopeNames.transform((given) => [...new Set(['openid', ...(given.length > 0 ? given : USUAL_SCOPES)])]);

const accountIdClaim = claimName.refine(
  (name) => !UNSTABLE_CLAIMS.includes(name.toLowerCase()),
  'This claim can pass to another person, who would get the account. Use one that never changes, such as sub.',
);

export const provider = mapping({
  id,
  name: line(MAX_APP_NAME_LENGTH),
  issuer: checked(checkIssuer, issuerProblems),
  clientId: credential(MAX_CREDENTIAL_BYTES),
  clientSecret: credential(MAX_CREDENTIAL_BYTES),
  scopes,
  accountIdClaim: accountIdClaim.optional(),
  claims: textList(claimName),
}) satisfies ZodType<Provider>;
