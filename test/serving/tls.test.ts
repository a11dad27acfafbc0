import { once } from 'node:events';
import { renameSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { get } from 'node:https';
import { join } from 'node:path';
import { json } from 'node:stream/consumers';
import { connect } from 'node:tls';
import { expect, test } from 'vitest';
import { serve } from '../support/command.js';
import { startProvider, temporaryFolder } from '../support/provider.js';
import { makeCertificate } from '../support/servers/certificates.js';

async function nameServedAt(url, ...trusted) {
  const socket = connect({ host: '127.0.0.1', port: new URL(url).port, ca: trusted.map(({ cert }) => cert) });
  await once(socket, 'secureConnect');
  const { subject } = socket.getPeerCertificate();
  socket.destroy();
  return subject.CN;
}

test('it serves TLS directly, and refuses a key that does not fit', async () => {
  const { paths, cert } = await makeCertificate('one');
  const provider = await startProvider(paths);
  const [answer] = await once(get(`${provider.server.url}/.well-known/openid-configuration`, { ca: cert }), 'response');
  expect((await json(answer)).issuer).toBe(`https://127.0.0.1:${provider.port}`);
  for (const keyType of ['ec', 'rsa']) {
    const { tlsKey } = (await makeCertificate('two', { keyType })).paths;
    await expect(provider.restart({ ...paths, tlsKey })).rejects.toThrow(/its own key/);
  }
});

test('a renewed certificate is picked up, and the old one serves until both files are whole', async () => {
  const [old, renewed] = [await makeCertificate('old'), await makeCertificate('renewed', { keyType: 'rsa' })];
  const { tlsCert, tlsKey } = old.paths;
  const provider = await startProvider({ ...old.paths, seed: null });
  async function servedAfter(change) {
    change();
    await provider.server.renewals.run();
    return nameServedAt(provider.url, old, renewed);
  }

  expect(await servedAfter(() => rmSync(tlsCert))).toBe('old');
  expect(await servedAfter(() => undefined)).toBe('old');
  expect(provider.logs.filter((line) => line.includes('the old certificate stays'))).toHaveLength(1);
  for (const text of ['', renewed.cert.slice(0, 300), renewed.cert])
    expect(await servedAfter(() => writeFileSync(tlsCert, text))).toBe('old');
  expect(await servedAfter(() => writeFileSync(tlsKey, renewed.key.slice(0, 300)))).toBe('old');
  expect(await servedAfter(() => writeFileSync(tlsKey, renewed.key))).toBe('renewed');
  expect(provider.logs.join('')).not.toContain('BEGIN');
});

test('every worker follows a swapped link, as Kubernetes and Certbot renew', async () => {
  const [old, renewed] = [await makeCertificate('old'), await makeCertificate('renewed')];
  const data = temporaryFolder();
  const live = join(data, 'live');
  symlinkSync(old.folder, live);
  const tls = ['--tls-cert', join(live, 'cert.pem'), '--tls-key', join(live, 'key.pem')];
  const server = await serve(['--data', data, '--workers', '2', ...tls]);
  expect(await nameServedAt(server.url, old)).toBe('old');

  symlinkSync(renewed.folder, `${live}.next`);
  renameSync(`${live}.next`, live);
  await server.waitFor(/renewed certificate.*renewed certificate/s);
  for (let turn = 0; turn < 4; turn++) expect(await nameServedAt(server.url, renewed)).toBe('renewed');
});
