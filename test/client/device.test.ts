import { join } from 'node:path';
import { build } from 'esbuild';
import { createLoginClient } from 'foyer-login/client';
import { afterEach, expect, test, vi } from 'vitest';
import { demo, ROOT, spawnNode } from '../support/command.js';
import { sharedKit } from '../support/kit.js';
import { enterCode, pat } from '../support/people/flows.js';

const provider = await sharedKit();
afterEach(() => vi.restoreAllMocks());

/** Lets each of the library's pauses pass at once, on both clocks. `during` runs inside pause number N. */
function skipPauses(during = {}) {
  const pauses = [];
  const realTimeout = setTimeout;
  let now = Date.now();
  vi.spyOn(Date, 'now').mockImplementation(() => now);
  vi.spyOn(globalThis, 'setTimeout').mockImplementation((callback, delay, ...rest) => {
    if (!/at pause /.test(new Error().stack)) return realTimeout(callback, delay, ...rest);
    now += delay;
    Promise.resolve(during[pauses.push(delay / 1000)]?.()).then(callback);
    return undefined;
  });
  return pauses;
}

const tv = () => createLoginClient({ url: provider.url, clientId: 'shop-tv' });

test('polling keeps to the interval, slows down for good, and backs off through faults', async () => {
  const pauses = skipPauses({
    2: () => provider.failNext('token', { error: 'slow_down' }),
    4: () => provider.failNext('token', { status: 503 }),
    5: () => provider.failNext('token', { status: 500 }),
    7: () => provider.approveDevice(device.userCode),
  });
  const login = tv();
  const device = await login.startDeviceLogin();
  const [tokens, same] = await Promise.all([device.waitForTokens(), device.waitForTokens()]);
  expect(pauses).toEqual([5, 5, 10, 10, 20, 40, 10]);
  expect(same).toBe(tokens);
  expect((await login.readProfile((await login.refresh(tokens.refreshToken)).accessToken)).email).toBe(pat.email);
});

test('polling ends when the user denies, and when the code expires', async () => {
  const pauses = skipPauses({ 1: () => provider.denyDevice(denied.userCode) });
  const denied = await tv().startDeviceLogin();
  await expect(denied.waitForTokens()).rejects.toMatchObject({ code: 'access_denied' });
  await expect((await tv().startDeviceLogin()).waitForTokens()).rejects.toMatchObject({ code: 'expired_token' });
  expect(pauses).toHaveLength(1 + 120);
});

test('a signal ends the wait, and the request for a code', async () => {
  const controller = new AbortController();
  const waiting = (await tv().startDeviceLogin({ signal: controller.signal })).waitForTokens();
  controller.abort();
  await expect(waiting).rejects.toMatchObject({ code: 'aborted' });
  await expect(tv().startDeviceLogin({ signal: controller.signal })).rejects.toMatchObject({ code: 'aborted' });
});

test('the TV that the demo names shows a code and a QR code, and greets the user', async () => {
  const running = await demo();
  const [, script, ...args] = /node "(.+)" (\S+) (\S+)/.exec(running.output.stdout);
  const television = spawnNode(script, args);
  const [, userCode] = await television.waitFor(/enter (\w{6})/);
  await (await enterCode(running, userCode, { user: running.account })).press('Allow');
  expect(await television.ended).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/[█▀▄]{7}.*Hello, Demo Visitor/s),
  });
});

test('the library bundles for any platform, with nothing from the server or from Node', async () => {
  const entryPoints = [join(ROOT, 'dist/src/client/index.js')];
  const { metafile } = await build({ entryPoints, bundle: true, platform: 'neutral', write: false, metafile: true });
  expect(Object.keys(metafile.inputs).filter((path) => !path.includes('src/client/'))).toEqual([
    expect.stringContaining('oauth4webapi'),
  ]);
});
