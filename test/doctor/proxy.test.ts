import { get } from 'node:http';
import { expect, test } from 'vitest';
import { runFoyer } from '../support/command.js';
import { byCheck, diagnose } from '../support/doctor.js';
import { DAY } from '../support/people/flows.js';
import { startProvider } from '../support/provider.js';
import { makeCertificate } from '../support/servers/certificates.js';
import { startLoopbackServer } from '../support/servers/loopback-server.js';

const appending = (address) => (sent) => [sent, address].filter(Boolean).join(', ');

/** Foyer under /id, behind a proxy that writes X-Forwarded-For by `forward`, and passes on the paths that match. */
async function behindProxy({ forward = appending('127.0.0.1'), paths = /./, tls, ...options } = {}) {
  const origin = await startLoopbackServer((request, response) => {
    if (!paths.test(request.url)) return response.writeHead(404).end();
    const { 'x-forwarded-for': sent, ...headers } = request.headers;
    if (forward(sent)) headers['x-forwarded-for'] = forward(sent);
    get(provider.url + request.url, { headers }, (answer) => answer.pipe(response.writeHead(answer.statusCode)));
  }, tls);
  const publicUrl = `${origin}/id`;
  const provider = await startProvider({ seed: null, publicUrl, ...options });
  return { provider, publicUrl };
}

async function diagnoseBehind(proxy) {
  const { provider, publicUrl } = await behindProxy(proxy);
  return diagnose(provider, { publicUrl });
}

test.each([
  ['adds the address', {}, /^ok: The proxy at 127.0.0.1 is trusted/],
  ['replaces the header', { forward: () => '203.0.113.9', trustProxy: '127.0.0.0/24' }, /^ok: .*203.0.113.9/],
  ['is not trusted', { trustProxy: '' }, /^failed: The proxy at 127.0.0.1 is not trusted.*--trust-proxy/],
  ['is outside the trusted range', { trustProxy: '10.0.0.0/8, ::1' }, /^failed: The proxy at 127.0.0.1 is not/],
  [
    'stands behind one that is not trusted',
    { forward: appending('203.0.113.9, 198.51.100.1') },
    /^failed: .* 198.51.100.1 is not/,
  ],
  ["believes a visitor's header", { forward: (sent) => sent ?? '203.0.113.9' }, /^failed: .*anyone can forge/],
  ['sees visitors under a trusted address', { forward: appending('127.0.0.9') }, /^warning: .*Narrow --trust-proxy/],
  ['sets no header', { forward: (sent) => sent }, /^warning: .*no X-Forwarded-For.*proxy_set_header/],
])('a proxy that %s', async (_name, proxy, verdict) => {
  expect(await diagnoseBehind(proxy)).toMatchObject({
    'public-url': expect.stringMatching(/^ok/),
    proxy: expect.stringMatching(verdict),
  });
});

test("a proxy that leaves out RFC 8414's URL", async () => {
  expect((await diagnoseBehind({ paths: /^\/id\// }))['public-url']).toMatch(
    /^warning: .*authorization-server\/id does not/,
  );
});

test.each([
  [301, '', /redirects to a page at https:\/\/www.example.test,/],
  [502, '', /answers 502. Start "foyer serve"/],
  [200, '<html>', /no discovery document/],
  [200, '{"issuer":"http://127.0.0.1:4000"}', /calls itself http:\/\/127.0.0.1:4000. Give it/],
])('a public URL that answers %i %s', async (status, body, message) => {
  const publicUrl = await startLoopbackServer((_request, response) =>
    response.writeHead(status, { location: 'https://www.example.test/?key=hunter2' }).end(body),
  );
  const said = await diagnose(await startProvider({ seed: null }), { publicUrl });
  expect(said['public-url']).toMatch(new RegExp(`^failed: .*${message.source}`));
  expect(said.proxy).toMatch(/^skipped/);
});

test('a public URL that leads to another installation', async () => {
  const [provider, other] = [await startProvider({ seed: null }), await startProvider({ seed: null })];
  expect((await diagnose(provider, { publicUrl: other.url }))['public-url']).toMatch(/^failed: .*this database's keys/);
});

const inDays = (days) => new Date(Date.now() + days * DAY * 1000);
const lasting = (from, to) => ({ notBeforeDate: inDays(from), notAfterDate: inDays(to) });
const forName = (value) => ({ extensions: [{ name: 'subjectAltName', altNames: [{ type: 2, value }] }] });

test.each([
  ['is short-lived', lasting(-1, 5), /^ok: It is trusted/, /^failed: .*sends no X-Forwarded-For/],
  ['runs out soon', lasting(-85, 5), /^warning: It runs out/, /^failed/],
  ['has run out', lasting(-90, -1), /^failed: .*Renew it/, /^skipped/],
  ['is for another name', forName('other.test'), /^failed: .*public URL's host/, /^skipped/],
])('a certificate that %s, on a proxy that sets no header', async (_name, options, certificate, proxy) => {
  const tls = await makeCertificate('proxy', options);
  const { provider, publicUrl } = await behindProxy({ tls, forward: () => undefined });
  const { stdout } = await runFoyer(['doctor', '--json', '--public-url', publicUrl, ...provider.flags], {
    env: { NODE_EXTRA_CA_CERTS: tls.paths.tlsCert },
  });
  expect(byCheck(JSON.parse(stdout))).toMatchObject({
    certificate: expect.stringMatching(certificate),
    proxy: expect.stringMatching(proxy),
  });
});

test('a certificate that nobody vouches for', async () => {
  const { certificate } = await diagnoseBehind({ tls: await makeCertificate('proxy') });
  expect(certificate).toMatch(/^failed: .*self.signed.*NODE_EXTRA_CA_CERTS/);
});
