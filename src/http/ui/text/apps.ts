import type { MobileProblem } from '../../../apps/mobile.js';
import { MAX_URL_LENGTH, type UrlProblem } from '../../../apps/urls.js';

/** Why a client's setting was refused, and how to mend it. */
const settingProblems: Record<UrlProblem | MobileProblem, string> = {
  urlMalformed: 'This is not a whole URL. Write it like https://example.com/path.',
  urlTooLong: `Use a URL of at most ${MAX_URL_LENGTH} characters.`,
  urlNotHttps: 'Use https://. Plain http:// is accepted only for localhost, 127.0.0.1 and [::1].',
  urlNotWeb: 'Use a URL that starts with https:// or http://.',
  urlHasFragment: 'Remove the # and what follows it: a return URL cannot have a fragment.',
  urlHasCredentials: 'Remove the user name and password before the @.',
  urlHasWildcard: 'Wildcards do not work. List each address in full.',
  urlNotEncoded: 'Percent-encode spaces and letters outside ASCII, and write an international domain in its xn-- form.',
  originHasPath: 'An origin is only a scheme, a host and a port, like https://example.com:8443. Remove the rest.',
  packageNameMalformed: 'Write the package name like com.example.app.',
  bundleIdMalformed: 'Write the bundle id like com.example.app.',
  signatureMalformed: 'Use the SHA-256 fingerprint: 64 hex digits, with or without colons. SHA-1 and MD5 are shorter.',
  schemeNotReverseDomain:
    'Use an https:// link, or a scheme made of your domain in reverse, like com.example.app:/callback.',
};

export const apps = { settingProblems };
