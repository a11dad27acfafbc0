import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Command } from 'commander';
import { newNoticeSecret } from '../../notices/secrets.js';
import { randomSecret } from '../../platform/random.js';
import { type Listener, listen, PortInUseError } from '../../server/listener.js';
import { readSettings, type Settings, settingNames } from '../../server/settings/settings.js';
import type { RunningServer } from '../../server/start.js';
import { addSettingFlags, type SettingFlags } from '../setting-flags.js';
import { stopSignal } from '../stop-signal.js';
import { demoAccount, demoClientIds, demoSeed } from './demo-seed.js';

const LOOPBACK = '127.0.0.1';
const USUAL_SITE_PORT = 4001;

export function addDemoCommand(program: Command): void {
  const command = program
    .command('demo')
    .description('try Foyer with a sample site, on this machine only; nothing is kept');
  // No variables: the demo's known account must never land in a real installation's database.
  const looks = settingNames.filter((name) => /^(brand|texts$|(terms|privacy|help)Url$)|language/i.test(name));
  addSettingFlags(command, ['port', ...looks], { variables: false }).action(demo);
}

async function demo(flags: SettingFlags): Promise<void> {
  const given = readSettings({ ...flags, host: LOOPBACK, logLevel: 'warn', consoleAccess: 'anyone' });
  const stopped = stopSignal();
  const site = await orAnyPort(given.port === 0 || given.port === USUAL_SITE_PORT ? 0 : USUAL_SITE_PORT, (port) =>
    listen(LOOPBACK, port),
  );
  const settings = { ...given, data: mkdtempSync(join(tmpdir(), 'foyer-demo-')) };
  try {
    const start = (port: number): Promise<RunningServer> => startProvider({ ...settings, port }, site);
    const provider = await (flags.port === undefined ? orAnyPort(settings.port, start) : start(settings.port));
    process.stdout.write(welcome(urlAt(site.port), provider.url, settings.data));
    await stopped;
    await provider.close();
  } finally {
    await site.close();
    rmSync(settings.data, { recursive: true, force: true });
  }
}

function urlAt(port: number): string {
  return `http://localhost:${port}`;
}

async function orAnyPort<Started>(port: number, start: (port: number) => Promise<Started>): Promise<Started> {
  try {
    return await start(port);
  } catch (error) {
    if (error instanceof PortInUseError) return start(0);
    throw error;
  }
}

async function startProvider(settings: Settings, site: Listener): Promise<RunningServer> {
  const [{ startServer }, { seedOfObject }, { sampleSite }, { addDemoData }] = await Promise.all([
    import('../../server/start.js'),
    import('../../operator/seed/read.js'),
    import('../../../examples/site/app.js'),
    import('../../operator/installation/demo-data.js'),
  ]);
  const siteUrl = urlAt(site.port);
  const secrets = { clientSecret: randomSecret(), noticeSecret: newNoticeSecret() };
  const seed = seedOfObject(demoSeed(siteUrl, secrets), 'the demo seed');
  const provider = await startServer(settings, { seed, publicUrlAt: urlAt });
  await addDemoData(provider.deps);
  const shop = await sampleSite({
    siteUrl,
    providerUrl: provider.url,
    clientId: demoClientIds.web,
    ...secrets,
    brandName: settings.brandName,
  });
  site.serve(shop.routing);
  return provider;
}

function welcome(siteUrl: string, providerUrl: string, data: string): string {
  // The build puts it beside this code.
  const tv = fileURLToPath(new URL('./tv.js', import.meta.url));
  return `
Foyer's demo is running. Open the sample site and log in:

  Sample site   ${siteUrl}
  Email         ${demoAccount.email}
  Password      ${demoAccount.password}

The provider is at ${providerUrl}
It has the App Console and Your Account, and the operator's pages at ${providerUrl}/admin, with made-up users and figures.
Its mail is written into ${join(data, 'mail')}
To log a TV in, run this in another terminal:

  node "${tv}" ${providerUrl} ${demoClientIds.device}

Press Ctrl+C to stop. Nothing is kept.
`;
}
