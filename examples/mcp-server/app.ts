// An MCP server that keeps notes for each user. Foyer says who the user is.
import { McpServer } from '@modelcontextprotocol/sdk/server/mcp.js';
import { WebStandardStreamableHTTPServerTransport } from '@modelcontextprotocol/sdk/server/webStandardStreamableHttp.js';
import Fastify, { type FastifyInstance } from 'fastify';
import { type Caller, type ProtectApiOptions, protectApi } from 'foyer-login/api';
import { z } from 'zod';

/** What a tool needs beyond `notes:read`. It is checked before the call, since only an HTTP 403 makes a client ask. */
const toolScopes = new Map([['add_note', 'notes:write']]);

function scopesFor(body: unknown): string[] {
  return [body]
    .flat()
    .map(Object)
    .flatMap(({ method, params }) => (method === 'tools/call' && toolScopes.get(params?.name)) || []);
}

function toolsFor({ accountId, clientId }: Caller, notes: string[]): McpServer {
  const server = new McpServer({ name: 'notes', version: '1.0.0' });
  const say = (text: string) => ({ content: [{ type: 'text' as const, text }] });
  server.registerTool('who_am_i', { description: 'Says whose notes these are' }, () =>
    say(`Account ${accountId}, through ${clientId}`),
  );
  server.registerTool('list_notes', { description: "Lists the user's notes" }, () =>
    say(notes.join('\n') || 'No notes.'),
  );
  server.registerTool(
    'add_note',
    { description: 'Adds a note', inputSchema: { text: z.string().max(1000) } },
    ({ text }) => say(`Added note ${notes.push(text)}.`),
  );
  return server;
}

export async function notesServer(options: ProtectApiOptions): Promise<FastifyInstance> {
  const api = protectApi({ ...options, scopes: 'notes:read' });
  const { origin, pathname } = new URL(options.resource);
  // By account id, because each app knows the same user by another user id.
  const notes = new Map<string, string[]>();
  const app = Fastify();
  app.all(api.metadataPath, { onRequest: api.fastify() }, () => undefined);
  app.all(pathname, async ({ method, headers, body }, reply) => {
    if (headers.origin && headers.origin !== origin) return reply.code(403).send({ error: 'No other site may call.' });
    const request = new Request(options.resource, { method, headers: headers as Record<string, string> });
    const caller = await api.check(request, scopesFor(body));
    if (caller instanceof Response) return caller;
    if (!caller.accountId) return reply.code(403).send({ error: 'Only a user has notes.' });
    if (method !== 'POST') return reply.code(405).header('allow', 'POST').send();

    const own = notes.get(caller.accountId) ?? [];
    notes.set(caller.accountId, own);
    const transport = new WebStandardStreamableHTTPServerTransport({ enableJsonResponse: true });
    await toolsFor(caller, own).connect(transport);
    return transport.handleRequest(request, { parsedBody: body }).finally(() => transport.close());
  });
  await app.ready();
  return app;
}
