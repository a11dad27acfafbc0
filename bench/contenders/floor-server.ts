// A bare Fastify route that answers with constant JSON.
import { parseArgs } from 'node:util';
import Fastify from 'fastify';

const { values: flags } = parseArgs({ options: { port: { type: 'string' }, answer: { type: 'string' } } });
const answer: unknown = JSON.parse(flags.answer ?? '');

await Fastify()
  .get('/user/profile', async () => answer)
  .listen({ host: '127.0.0.1', port: Number(flags.port) });
