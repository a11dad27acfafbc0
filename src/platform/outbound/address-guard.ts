// For URLs that outsiders supply, which must not lead Foyer into its operator's network.

import { type LookupAddress, lookup } from 'node:dns';
import { Resolver } from 'node:dns/promises';
import { isIP, type LookupFunction } from 'node:net';
import ipaddr from 'ipaddr.js';
import { SECOND } from '../clock.js';
import { isOnThisMachine } from '../loopback.js';

export interface Guard {
  /** Lets loopback through, also over plain HTTP. */
  allowsLoopback: boolean;
  resolve(hostname: string): Promise<LookupAddress[]>;
}

/** All of IPv6 outside it is local, multicast, reserved, or stands for an IPv4 address. */
const GLOBAL_UNICAST = ipaddr.parseCIDR('2000::/3');
/** A public address, at which one cloud serves each machine's own secrets. */
const AZURE_HOST_AGENT = '168.63.129.16';

export function guardFor(publicUrl: string): Guard {
  return {
    allowsLoopback: isOnThisMachine(new URL(publicUrl).hostname),
    resolve: (hostname) => (isOnThisMachine(hostname) ? lookUpHere(hostname) : askNameServer(hostname)),
  };
}

function lookUpHere(hostname: string): Promise<LookupAddress[]> {
  return new Promise((resolve, reject) =>
    lookup(hostname, { all: true }, (error, found) => (error ? reject(error) : resolve(found))),
  );
}

/** The system's look-up has two threads, so two names whose server never answers would hold up every other. */
async function askNameServer(hostname: string): Promise<LookupAddress[]> {
  const resolver = new Resolver({ timeout: 2 * SECOND, tries: 2 });
  const answers = await Promise.allSettled([resolver.resolve4(hostname), resolver.resolve6(hostname)]);
  const found = answers.flatMap((answer) => (answer.status === 'fulfilled' ? answer.value : []));
  if (found.length === 0 && answers[0].status === 'rejected') throw answers[0].reason;
  return found.map((address) => ({ address, family: isIP(address) }));
}

export function mayConnect({ allowsLoopback }: Guard, { protocol }: URL, address: string): boolean {
  if (!ipaddr.isValid(address)) return false;
  const parsed = ipaddr.process(address);
  if (parsed.range() === 'loopback') return allowsLoopback;
  const isGlobal = parsed.kind() === 'ipv4' ? parsed.toString() !== AZURE_HOST_AGENT : parsed.match(GLOBAL_UNICAST);
  return protocol === 'https:' && parsed.range() === 'unicast' && isGlobal;
}

/** Looks the host up once and checks each address. The connection is then held to those, so no later answer can move it. */
export async function checkedLookup(guard: Guard, url: URL): Promise<LookupFunction | undefined> {
  const host = url.hostname.replace(/^\[|\]$/g, '');
  const addresses = isIP(host) ? [{ address: host, family: isIP(host) }] : await guard.resolve(host);
  const [first] = addresses;
  if (!first || !addresses.every(({ address }) => mayConnect(guard, url, address))) return undefined;
  return (_hostname, { all }, done) =>
    process.nextTick(() => (all ? done(null, addresses) : done(null, first.address, first.family)));
}
