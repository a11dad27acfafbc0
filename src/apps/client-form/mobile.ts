import type { Checked } from '../../platform/typed-text.js';
import { checkReturnUrl, returnUrlShapeProblem, type UrlProblem } from '../urls.js';

export type MobileProblem =
  'packageNameMalformed' | 'bundleIdMalformed' | 'signatureMalformed' | 'schemeNotReverseDomain';

const MAX_IDENTIFIER_LENGTH = 255;

function checkIdentifier(typed: string, shape: RegExp, problem: MobileProblem): Checked<MobileProblem> {
  const value = typed.trim();
  return value.length <= MAX_IDENTIFIER_LENGTH && shape.test(value) ? { value } : { problem };
}

export function checkPackageName(typed: string): Checked<MobileProblem> {
  return checkIdentifier(typed, /^[a-z]\w*(\.[a-z]\w*)+$/i, 'packageNameMalformed');
}

export function checkBundleId(typed: string): Checked<MobileProblem> {
  return checkIdentifier(typed, /^[a-z0-9-]+(\.[a-z0-9-]+)+$/i, 'bundleIdMalformed');
}

/** Takes a SHA-256 fingerprint as `keytool`, `apksigner` or the Play Console print it; gives capitals with colons. */
export function checkSignature(typed: string): Checked<MobileProblem> {
  const digits = typed.replace(/^\s*SHA-?256\s*:/i, '').replace(/[\s:]/g, '');
  if (!/^[0-9a-f]{64}$/i.test(digits)) return { problem: 'signatureMalformed' };
  return { value: digits.toUpperCase().replace(/(..)(?!$)/g, '$1:') };
}

/** RFC 8252 §7: a claimed HTTPS link, a loopback address, or a scheme made of a domain name in reverse. */
export function checkMobileReturnUrl(typed: string): Checked<MobileProblem | UrlProblem> {
  const value = typed.trim();
  if (/^https?:/i.test(value)) return checkReturnUrl(value);
  if (!/^[a-z][a-z0-9+-]*(\.[a-z0-9+-]+)+:\//i.test(value) || !URL.canParse(value)) {
    return { problem: 'schemeNotReverseDomain' };
  }
  const problem = returnUrlShapeProblem(value);
  return problem ? { problem } : { value };
}
