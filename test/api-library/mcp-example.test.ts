import { join } from 'node:path';
import * as version2 from '@modelcontextprotocol/client';
import { UnauthorizedError } from '@modelcontextprotocol/sdk/client/auth.js';
import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { StreamableHTTPClientTransport } from '@modelcontextprotocol/sdk/client/streamableHttp.js';
import { expect, onTestFinished, test } from 'vitest';
import { ROOT, spawnNode } from '../support/command.js';
import { openAs } from '../support/people/flows.js';
import { makeCertificate } from '../support/servers/certificates.js';
import { startLoopbackServer } from '../support/servers/loopback-server.js';

const sdks = { 1: { Client, StreamableHTTPClientTransport, UnauthorizedError }, 2: version2 };
const clientMetadata = {
  client_name: 'Desk Helper',
  redirect_uris: ['http://127.0.0.1/callback'],
  grant_types: ['authorization_code', 'refresh_token'],
  token_endpoint_auth_method: 'none',
};

/** What the SDK leaves to its host: somewhere to keep things, and a browser. */
function hostOf(clientMetadataUrl) {
  const kept = {};
  const keep = (name) => (value) => {
    kept[name] = value;
  };
  const authProvider = {
    clientMetadata,
    clientMetadataUrl,
    redirectUrl: 'http://127.0.0.1:49152/callback',
    clientInformation: () => kept.client,
    saveClientInformation: keep('client'),
    tokens: () => kept.tokens,
    saveTokens: keep('tokens'),
    codeVerifier: () => kept.verifier,
    saveCodeVerifier: keep('verifier'),
    discoveryState: () => kept.discovery,
    saveDiscoveryState: keep('discovery'),
    redirectToAuthorization: keep('opened'),
    invalidateCredentials: () => keep('tokens')(undefined),
  };
  return { kept, authProvider };
}

const ways = {
  'RFC 7591': async () => ({}),
  async 'a metadata document'() {
    const tls = await makeCertificate('documents');
    const host = await startLoopbackServer((_request, response) => {
      response.setHeader('content-type', 'application/json');
      response.end(JSON.stringify({ ...clientMetadata, client_id: `${host}/client.json` }));
    }, tls);
    return { documentUrl: `${host}/client.json`, env: { NODE_EXTRA_CA_CERTS: tls.paths.tlsCert } };
  },
};

const cases = [1, 2].flatMap((version) => Object.keys(ways).map((way) => [version, way]));

test.each(cases)('the official client %i registers by %s, and works until it is removed', async (version, way) => {
  const { Client, StreamableHTTPClientTransport, UnauthorizedError } = sdks[version];
  const { documentUrl, env } = await ways[way]();
  const example = spawnNode(join(ROOT, 'dist/examples/mcp-server/main.js'), [], { env });
  const [, url, email, password, appsPage] = await example.waitFor(
    /MCP server +(\S+)\s+User +(\S+) +(\S+)\s+Remove the app +(\S+)\s/,
  );
  const open = (page) => openAs({ url: new URL(appsPage).origin }, { email, password }, page);
  const { kept, authProvider } = hostOf(documentUrl);
  const newTransport = () => new StreamableHTTPClientTransport(new URL(url), { authProvider });
  async function allow(transport, words) {
    const consent = await open(kept.opened.href);
    for (const text of ['Desk Helper', 'Notes', words]) expect(consent.text).toContain(text);
    const { answer } = await consent.press('Allow');
    await transport.finishAuth(version === 1 ? answer.code : new URLSearchParams(answer));
  }

  const first = newTransport();
  await expect(new Client({ name: 'test', version: '1' }).connect(first)).rejects.toThrow(UnauthorizedError);
  expect(kept.client.client_id).toEqual(documentUrl ?? expect.not.stringMatching(/^http/));
  await allow(first, 'Read your notes');
  const [client, transport] = [new Client({ name: 'test', version: '1' }), newTransport()];
  await client.connect(transport);
  onTestFinished(() => client.close());
  const use = async (name, values = {}) => (await client.callTool({ name, arguments: values })).content[0].text;
  expect(await use('who_am_i')).toBe(`Account 1001, through ${kept.client.client_id}`);

  const { refresh_token } = kept.tokens;
  kept.tokens.access_token = 'no-longer-good';
  expect(await use('list_notes')).toBe('No notes.');
  expect(kept.tokens.refresh_token).not.toBe(refresh_token);

  if (version === 1) {
    // It answers a 403 by refreshing, which never widens a grant, and asks the user only once it cannot refresh.
    await expect(use('add_note', { text: 'Milk' })).rejects.toThrow(/403 after trying upscoping/);
    expect(await use('list_notes')).toBe('No notes.');
    kept.tokens.refresh_token = undefined;
  }
  await expect(use('add_note', { text: 'Milk' })).rejects.toThrow(UnauthorizedError);
  expect(kept.opened.searchParams.get('scope').split(' ')).toEqual(
    expect.arrayContaining(['notes:read', 'notes:write']),
  );
  await allow(transport, 'Add to your notes');
  expect(await use('add_note', { text: 'Milk' })).toBe('Added note 1.');
  expect(await use('list_notes')).toBe('Milk');

  await (await open(appsPage)).press('Remove');
  await expect(use('list_notes')).rejects.toThrow(UnauthorizedError);
  expect(kept.tokens).toBeUndefined();
});
