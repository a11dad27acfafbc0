// As a function, with a resolver of the test's own. Nothing is connected to but the test's own server.
import { isIP } from 'node:net';
import { expect, test } from 'vitest';
import { checkedLookup } from '../../src/platform/outbound/address-guard.js';
import { getFrom } from '../../src/platform/outbound/client.js';
import { startLoopbackServer } from '../support/servers/loopback-server.js';

const resolvingTo = (addresses, allowsLoopback = false) => ({
  allowsLoopback,
  resolve: async () => addresses.map((address) => ({ address, family: isIP(address) })),
});
const passes = async (guard, url = 'https://keys.example.test/') =>
  (await checkedLookup(guard, new URL(url))) !== undefined;

const SPECIAL =
  `0.0.0.0 10.1.2.3 100.64.0.1 169.254.1.1 172.31.255.255 192.0.0.8 192.168.1.1 198.18.0.1 203.0.113.9 224.0.0.1
  255.255.255.255 :: fe80::1 fe80::1%eth0 fc00::1 fd12::1 ff02::1 ::ffff:10.0.0.1 ::ffff:a00:1 ::10.0.0.1 64:ff9b::a00:1
  2002:a00:1:: 2001::1 2001:db8::1`.split(/\s+/);

test.each(SPECIAL)(
  '%s is refused, also on a developer’s machine, and also beside a public address',
  async (address) => {
    expect(await passes(resolvingTo([address], true))).toBe(false);
    expect(await passes(resolvingTo(['11.0.0.1', address]))).toBe(false);
  },
);

test.each(['11.0.0.1', '172.32.0.1', '100.128.0.1', '2600::1'])(
  '%s passes, but not over plain HTTP',
  async (address) => {
    const guard = resolvingTo([address], true);
    expect([await passes(guard), await passes(guard, 'http://keys.example.test/')]).toEqual([true, false]);
  },
);

test.each(['127.0.0.1', '127.1', '2130706433', '0x7f.0.0.1', '[::1]', '[::ffff:127.0.0.1]'])(
  'the host %s passes only while Foyer is on loopback',
  async (host) => {
    const url = `https://${host}/`;
    expect([await passes(resolvingTo(['11.0.0.1']), url), await passes(resolvingTo([], true), url)]).toEqual([
      false,
      true,
    ]);
  },
);

test('the connection goes to the address that was checked, with no second look-up', async () => {
  const { port } = new URL(await startLoopbackServer((request, response) => response.end(request.headers.host)));
  let lookups = 0;
  const guard = { allowsLoopback: true, resolve: () => ++lookups && resolvingTo(['127.0.0.1']).resolve() };
  expect([(await getFrom(`http://keys.localhost:${port}/`, { guard })).text, lookups]).toEqual([
    `keys.localhost:${port}`,
    1,
  ]);
});

test('a look-up that hangs counts against the time limit', async () => {
  const guard = { allowsLoopback: true, resolve: () => new Promise(() => undefined) };
  await expect(getFrom('http://keys.localhost/', { guard, timeLimit: 20 })).rejects.toMatchObject({
    code: 'TIME_LIMIT',
  });
});
