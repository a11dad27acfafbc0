// Starts an MCP server and the Foyer that guards it. Nothing is kept.
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer as createHttpServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createServer } from 'foyer-login';
import { notesServer } from './app.js';

const server = createHttpServer();
await once(server.listen(0, '127.0.0.1'), 'listening');
const resource = `http://127.0.0.1:${(server.address() as AddressInfo).port}/mcp`;
const [clientId, clientSecret] = ['notes-api', randomBytes(32).toString('hex')];

const user = { accountId: '1001', name: 'Sam Example', email: 'sam@example.test', password: 'maple-canoe-violin-58' };
const clients = [{ type: 'web', id: clientId, secret: clientSecret }];
const seed = {
  users: [user],
  scopes: [
    { name: 'notes:read', description: 'Read your notes', subject: 'user' },
    { name: 'notes:write', description: 'Add to your notes', subject: 'user' },
  ],
  apis: [
    { url: resource, name: 'Notes', scopes: ['notes:read', 'notes:write'], selfRegistered: true, clients: [clientId] },
  ],
  companies: [
    {
      name: 'Example Company',
      applications: [{ name: 'Notes API', privacyUrl: 'https://example.test/privacy', clients }],
    },
  ],
};

const data = mkdtempSync(join(tmpdir(), 'foyer-mcp-server-'));
process.on('exit', () => rmSync(data, { recursive: true, force: true }));
const stopped = Promise.race(['SIGINT', 'SIGTERM', 'SIGHUP'].map((signal) => once(process, signal)));
writeFileSync(join(data, 'seed.json'), JSON.stringify(seed));
const foyer = await createServer({
  selfRegistration: 'open',
  seed: join(data, 'seed.json'),
  data,
  port: 0,
  logLevel: 'warn',
});
server.on('request', (await notesServer({ issuer: foyer.url, resource, clientId, clientSecret })).routing);

console.log(`
Give an MCP client on this computer the server's URL, and sign in when it opens a browser:

  MCP server      ${resource}
  User            ${user.email}  ${user.password}
  Remove the app  ${foyer.url}/ap/adam

Press Ctrl+C to stop. Nothing is kept.`);

await stopped;
server.close().closeAllConnections();
await foyer.close();
