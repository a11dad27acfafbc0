import { DAY } from '../../platform/clock.js';
import { isLoopbackHost } from '../../platform/loopback.js';
import { errorCodeOf, reasonOf } from '../../platform/setup-error.js';
import { type Check, type Finding, failed, ok, skipped, warning } from './check.js';
import { URL_SETTINGS } from './evidence.js';

const NOTICE = 14 * DAY;
const PRIVATE_AUTHORITY = "If its authority is your own, name that authority's certificate in NODE_EXTRA_CA_CERTS.";

const remedies: [code: RegExp, remedy: string][] = [
  [/CERT_HAS_EXPIRED/, "Renew it, or correct this machine's clock."],
  [/CERT_NOT_YET_VALID/, "Correct this machine's clock."],
  [/ALTNAME/, "Get one for the public URL's host, or correct --public-url."],
  [/SELF_SIGNED/, `Get one from an authority that browsers trust. ${PRIVATE_AUTHORITY}`],
  [/^UNABLE_TO_(VERIFY|GET_ISSUER)/, `Serve the whole chain, such as Certbot's fullchain.pem. ${PRIVATE_AUTHORITY}`],
  [/^CERT_|^INVALID_(CA|PURPOSE)/, 'Get a new one.'],
];

/** Undefined for a failure that is not the certificate's. */
export function certificateRemedyFor(error: unknown): string | undefined {
  return remedies.find(([code]) => code.test(errorCodeOf(error)))?.[1];
}

export const certificateCheck: Check = {
  name: 'certificate',
  needs: URL_SETTINGS,
  async run({ publicUrl, discovery }) {
    const { protocol, hostname } = new URL(publicUrl);
    if (protocol === 'http:') {
      return isLoopbackHost(hostname)
        ? [skipped('The public URL is plain HTTP on this machine, which needs none.')]
        : [warning('The public URL is plain HTTP, so passwords cross the network unencrypted. Use https://.')];
    }
    try {
      const { certificate } = await discovery();
      return [certificate ? verdictOn(certificate) : failed('The server showed none. Check its TLS settings.')];
    } catch (error) {
      const remedy = certificateRemedyFor(error);
      return remedy
        ? [failed(`The certificate of ${hostname} is refused: ${reasonOf(error)}. ${remedy}`)]
        : [skipped('It needs an answer from the public URL.')];
    }
  },
};

function verdictOn({ validFrom, validTo }: { validFrom: number; validTo: number }): Finding {
  const end = new Date(validTo).toISOString();
  // A short-lived certificate is always near its end, and is renewed with a third of its life left.
  return validTo - Date.now() < Math.min(NOTICE, (validTo - validFrom) / 4)
    ? warning(`It runs out at ${end}. Renew it, and check why that did not happen by itself.`)
    : ok(`It is trusted, and valid until ${end}.`);
}
