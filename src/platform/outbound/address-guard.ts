// For URLs that outsiders supply, which must not lead Foyer into its operator's network.
import { type LookupAddress, lookup } from 'node:dns';
import { BlockList, isIP, type LookupFunction } from 'node:net';
import { isOnThisMachine } from '../loopback.js';

export interface Guard {
  /** Lets loopback through, also over plain HTTP. */
  allowsLoopback: boolean;
  resolve(hostname: string): Promise<LookupAddress[]>;
}

function listOf(ranges: string): BlockList {
  const list = new BlockList();
  for (const [address = '', bits] of ranges.split(/\s+/).map((range) => range.split('/')))
    list.addSubnet(address, Number(bits), familyOf(address));
  return list;
}

function familyOf(address: string): 'ipv4' | 'ipv6' {
  return isIP(address) === 6 ? 'ipv6' : 'ipv4';
}

const loopback = listOf('127.0.0.0/8 ::1/128');
/** All of IPv6 outside it is local, multicast, reserved, or stands for an IPv4 address. */
const globalUnicast = listOf('2000::/3');
/** IANA's registries of special-purpose addresses, multicast, and the address of Azure's host agent. */
const special = listOf(`0.0.0.0/8 10.0.0.0/8 100.64.0.0/10 127.0.0.0/8 168.63.129.16/32 169.254.0.0/16 172.16.0.0/12
  192.0.0.0/24 192.0.2.0/24 192.88.99.0/24 192.168.0.0/16 198.18.0.0/15 198.51.100.0/24 203.0.113.0/24 224.0.0.0/3
  2001::/23 2001:db8::/32 2002::/16 3fff::/20`);

export function guardFor(publicUrl: string): Guard {
  return {
    allowsLoopback: isOnThisMachine(new URL(publicUrl).hostname),
    resolve: (hostname) =>
      new Promise((resolve, reject) =>
        lookup(hostname, { all: true }, (error, found) => (error ? reject(error) : resolve(found))),
      ),
  };
}

function mayConnect({ allowsLoopback }: Guard, { protocol }: URL, address: string): boolean {
  const family = familyOf(address);
  if (isIP(address) === 0) return false;
  if (loopback.check(address, family)) return allowsLoopback;
  return (
    protocol === 'https:' &&
    !special.check(address, family) &&
    (family === 'ipv4' || globalUnicast.check(address, family))
  );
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
