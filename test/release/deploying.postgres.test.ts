import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { get } from 'node:http';
import { userInfo } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { parseAllDocuments } from 'yaml';
import { ROOT, serve } from '../support/command.js';
import { pat } from '../support/people/flows.js';
import { EXAMPLE_SEED, temporaryFolder } from '../support/provider.js';
import { newStorage } from '../support/servers/storage.js';

function runAsService(settings, program, ...args) {
  const file = join(temporaryFolder(), 'foyer.env');
  writeFileSync(file, settings);
  const service = { SERVICE_SETTINGS: file, SERVICE_USER: userInfo().username, SERVICE_PROGRAM: program };
  const env = { ...process.env, ...service, FOYER_LEFT_IN_THE_SHELL: 'yes' };
  return promisify(execFile)(join(ROOT, 'deploy/foyer-command'), args, { env });
}

test("a command under systemd reaches the server's database, with & and spaces in the settings", async () => {
  const storage = await newStorage('postgres');
  const masterKey = 'a long key & its spaces; $HOME #0123456789abcdef';
  await serve([...storage.flags, '--seed', EXAMPLE_SEED], { env: { FOYER_MASTER_KEY: masterKey } });
  const settings = `FOYER_DATABASE_URL=${storage.databaseUrl}?application_name=foyer&sslmode=disable
FOYER_MASTER_KEY=${masterKey}`;
  await runAsService(settings, join(ROOT, 'dist/lib/cli.js'), 'users', 'disable', pat.email);
  expect(await storage.sql('select email from users where disabled_at is not null')).toEqual([{ email: pat.email }]);
});

test('its settings file is read as systemd reads one, or refused', async () => {
  const settings = `# A comment\n; Another\n\n FOYER_A = two words \r\nFOYER_B="it's $(id)"\nFOYER_C='a\\b "c"'\rFOYER_D=\n`;
  const { stdout } = await runAsService(settings, 'env');
  expect(stdout.match(/^FOYER_.*/gm).sort()).toEqual([
    'FOYER_A=two words',
    "FOYER_B=it's $(id)",
    'FOYER_C=a\\b "c"',
    'FOYER_D=',
    'FOYER_DATA=/var/lib/foyer',
  ]);
  for (const line of ['FOYER_A="hunter22', 'FOYER_A=hunter22\\', 'export FOYER_A=hunter22']) {
    const { stderr } = await runAsService(line, 'env').catch((error) => error);
    expect(stderr).toMatch(/^foyer: Line 1 of /);
    expect(stderr).not.toContain('hunter22');
  }
});

test("the Kubernetes example's settings start Foyer with nothing to write to, and its probes answer", async () => {
  const [deployment] = parseAllDocuments(readFileSync(join(ROOT, 'deploy/kubernetes.yaml'), 'utf8'));
  const [container] = deployment.toJS().spec.template.spec.containers;
  const [storage, secrets] = [await newStorage('postgres'), temporaryFolder()];
  const files = {
    'master-key': 'ab'.repeat(32),
    'database-url': storage.databaseUrl,
    'smtp-url': 'smtp://127.0.0.1:9',
  };
  for (const [name, text] of Object.entries(files)) writeFileSync(join(secrets, name), `${text}\n`, { mode: 0o440 });
  const { mountPath } = container.volumeMounts.find(({ name }) => name === 'secrets');
  const env = Object.fromEntries(container.env.map(({ name, value }) => [name, value.replace(mountPath, secrets)]));

  const { url, output } = await serve(['--data', storage.data], { env });
  for (const { httpGet } of [container.startupProbe, container.readinessProbe, container.livenessProbe]) {
    // The kubelet names the pod by its address.
    const [response] = await once(get(url + httpGet.path, { headers: { host: '10.1.2.3:4000' } }), 'response');
    expect(response.resume().statusCode).toBe(200);
  }
  expect(await storage.count('installation')).toBe(1);
  expect(readdirSync(storage.data)).toEqual([]);
  expect(output.stdout).not.toMatch(/"level":(40|"warn")/);
});

test('the Kubernetes example never runs two releases on one database', () => {
  const [deployment] = parseAllDocuments(readFileSync(join(ROOT, 'deploy/kubernetes.yaml'), 'utf8'));
  expect(deployment.toJS().spec.strategy).toEqual({ type: 'Recreate' });
});
