import ipaddr from 'ipaddr.js';
import { type Check, type Finding, failed, ok, skipped, warning } from './check.js';
import { ifAvailable, URL_SETTINGS } from './evidence.js';
import { type Probe, probe } from './sighting.js';

/** Set aside for documentation (RFC 5737), so it is nobody's. It is only ever written into a header. */
const MADE_UP_ADDRESS = '192.0.2.77';
const SHARED = 'all users share one allowance of failed sign-ins';
const SET_HEADER =
  "Have it add the visitor's address; in nginx: proxy_set_header X-Forwarded-For $proxy_add_x_forwarded_for;";

export const proxyCheck: Check = {
  name: 'proxy',
  needs: URL_SETTINGS,
  async run(evidence) {
    const plain = await ifAvailable(evidence.probe());
    if (!plain) return [skipped('It needs the master key, and an answer from this installation at the public URL.')];
    if (!plain.sighting.forwardedFor) return [withoutHeader(plain)];
    const claimed = await probe(evidence.publicUrl, await evidence.keys(), { 'x-forwarded-for': MADE_UP_ADDRESS });
    if (!claimed) return [failed('A second request reached another server. Give every node the same database.')];
    return [withHeader(plain, claimed)];
  },
};

/** With no port, and IPv4 as itself where a dual-stack socket writes it as IPv6. */
function bare(entry: string = ''): string {
  const address = entry.trim().replace(/^\[(.*)\](?::\d+)?$|^([\d.]+):\d+$/, '$1$2');
  return ipaddr.isValid(address) ? ipaddr.process(address).toString() : address;
}

function isWithin(text: string, range: string): boolean {
  const address = ipaddr.parse(text);
  if (range === 'loopback') return address.range() === 'loopback';
  if (!range.includes('/')) return text === bare(range);
  const [base, bits] = ipaddr.parseCIDR(range);
  return address.kind() === base.kind() && address.match(base, bits);
}

function withoutHeader({ sighting, answer }: Probe): Finding {
  const peer = bare(sighting.peer.address);
  if (peer === bare(answer.from.address) && sighting.peer.port === answer.from.port)
    return ok('There is none: requests reach Foyer directly.');
  if (answer.certificate && !sighting.isEncrypted)
    return failed(`The proxy at ${peer} sends no X-Forwarded-For, so ${SHARED}. ${SET_HEADER}`);
  // Address translation looks the same from here.
  return ipaddr.parse(peer).range() === 'unicast'
    ? ok(`None shows itself, and Foyer takes this machine for ${peer}.`)
    : warning(`Requests come by way of ${peer}, with no X-Forwarded-For. If that is a proxy, ${SHARED}. ${SET_HEADER}`);
}

function withHeader({ sighting, answer }: Probe, { sighting: claimed }: Probe): Finding {
  const [client, peer] = [bare(sighting.clientAddress), bare(sighting.peer.address)];
  const origin = bare(sighting.forwardedFor?.split(',')[0]);
  const trustsPeer = sighting.trustedProxies.some((range) => isWithin(peer, range));
  if (!trustsPeer || client !== origin) {
    const proxy = trustsPeer ? client : peer;
    return failed(`The proxy at ${proxy} is not trusted, so ${SHARED}. Add it to the server's --trust-proxy.`);
  }
  if (bare(claimed.forwardedFor) === MADE_UP_ADDRESS)
    return failed(
      `The proxy passes a visitor's own X-Forwarded-For on as it is, so anyone can forge an address. ${SET_HEADER}`,
    );
  // On the proxy's own machine, this command is rightly believed like the proxy.
  if (bare(claimed.clientAddress) === MADE_UP_ADDRESS && client !== bare(answer.from.address))
    return warning(
      `The proxy takes this machine for ${client}, which is trusted. If visitors arrive under that address too, they can forge theirs. Narrow --trust-proxy.`,
    );
  return ok(`The proxy at ${peer} is trusted, and passes on this machine's address, ${client}.`);
}
