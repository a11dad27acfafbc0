import { getFrom, type OutboundAnswer } from '../../platform/outbound/client.js';
import { errorCodeOf, reasonOf } from '../../platform/setup-error.js';
import { certificateRemedyFor } from './certificate.js';
import { type Check, type Finding, failed, problemsOr, skipped, warning } from './check.js';
import { type Evidence, ifAvailable, URL_SETTINGS } from './evidence.js';

const remedies: Record<string, string> = {
  ENOTFOUND: 'Check the host name in --public-url, and its DNS record.',
  EAI_AGAIN: "Check the host name in --public-url, and this machine's DNS.",
  ECONNREFUSED: 'Start "foyer serve" and any proxy in front of it, and check the port.',
  EPROTO: 'That port does not serve HTTPS for this name. Give the proxy a certificate, or Foyer --tls-cert.',
};
const GENERAL_REMEDY = 'Check --public-url, the proxy and the firewall.';

export const publicUrlCheck: Check = {
  name: 'public-url',
  needs: URL_SETTINGS,
  async run(evidence) {
    const { publicUrl, settings } = evidence;
    let answer: OutboundAnswer;
    try {
      answer = await evidence.discovery();
    } catch (error) {
      if (certificateRemedyFor(error)) return [skipped('It needs a certificate that can be trusted.')];
      const remedy = remedies[errorCodeOf(error)] ?? GENERAL_REMEDY;
      return [failed(`Cannot reach ${publicUrl}: ${reasonOf(error)}. ${remedy}`)];
    }
    const mistake = mistakeIn(answer, evidence);
    if (mistake) return [failed(mistake)];
    const isForOthers = !/^(127\.|::1$|localhost$)/.test(settings.host);
    return problemsOr(`Foyer answers at ${publicUrl}.`, [
      !settings.publicUrl &&
        isForOthers &&
        warning(`Links point to ${publicUrl}, which only this machine can reach. Set --public-url.`),
      await otherInstallation(evidence),
      await notReady(publicUrl),
      await missingMetadata(publicUrl),
    ]);
  },
};

function issuerIn({ text }: OutboundAnswer): string | undefined {
  try {
    const { origin, pathname } = new URL(JSON.parse(text).issuer);
    return origin + pathname.replace(/\/$/, '');
  } catch {
    return undefined;
  }
}

function mistakeIn(answer: OutboundAnswer, { publicUrl, settings }: Evidence): string | undefined {
  const [{ status, headers }, issuer] = [answer, issuerIn(answer)];
  if (status >= 300 && status < 400) {
    const target = URL.parse(headers.location ?? '', publicUrl)?.origin;
    return `${publicUrl} redirects to a page at ${target}, and apps do not follow that. Give --public-url the final address, or remove the redirect.`;
  }
  if (status >= 502 && status <= 504)
    return `The proxy at ${publicUrl} answers ${status}. Start "foyer serve", and point the proxy at its port, ${settings.port}.`;
  if (!issuer)
    return `${publicUrl}/.well-known/openid-configuration answers ${status}, with no discovery document. Have the proxy pass every path under the public URL on to Foyer.`;
  return issuer === publicUrl
    ? undefined
    : `The server at ${publicUrl} calls itself ${issuer}. Give it and this command the same --public-url, and restart it.`;
}

async function otherInstallation(evidence: Evidence): Promise<Finding | false> {
  return (
    (await ifAvailable(evidence.keys())) !== undefined &&
    !(await evidence.probe()) &&
    failed(
      `The server at ${evidence.publicUrl} does not show this database's keys. Give this command the server's --data or --database-url, or restart the server if it runs an older release.`,
    )
  );
}

async function notReady(publicUrl: string): Promise<Finding | false> {
  const url = `${publicUrl}/readyz`;
  const status = (await ifAvailable(getFrom(url)))?.status;
  if (status === 503) return failed('The running server cannot use its database. Its log says why.');
  return (
    status !== 200 &&
    failed(
      `${url} ${status ? `answers ${status}, not 200` : 'gives no answer'}. Look at the server's log, and have the proxy pass that path on.`,
    )
  );
}

/** RFC 8414 §3.1 puts this document outside the public URL's path. */
async function missingMetadata(publicUrl: string): Promise<Finding | false> {
  const { origin, pathname } = new URL(publicUrl);
  const url = `${origin}/.well-known/oauth-authorization-server${pathname.replace(/\/$/, '')}`;
  const answer = await ifAvailable(getFrom(url));
  return (
    (!answer || issuerIn(answer) !== publicUrl) &&
    warning(`${url} does not reach Foyer, and some OAuth clients look there. Have the proxy pass it on.`)
  );
}
