import { expect, test } from 'vitest';
import { getFrom } from '../../src/platform/outbound/client.js';
import { startLoopbackServer } from '../support/servers/loopback-server.js';

test('a redirect is not followed', async () => {
  const asked = [];
  const url = await startLoopbackServer((request, response) => {
    asked.push(request.url);
    response.writeHead(302, { location: '/next' }).end('moved');
  });
  expect(await getFrom(url)).toMatchObject({ status: 302, text: 'moved' });
  expect(asked).toEqual(['/']);
});

test('an answer over the size limit is given up, before it ends', async () => {
  const url = await startLoopbackServer((_request, response) => response.write('x'.repeat(101)));
  await expect(getFrom(url, { maxBytes: 100 })).rejects.toMatchObject({ code: 'SIZE_LIMIT' });
});

test.each([
  ['begins', () => undefined],
  ['ends', (_request, response) => response.write('x')],
])('an answer that never %s meets the time limit', async (_name, handler) => {
  await expect(getFrom(await startLoopbackServer(handler), { timeLimit: 200 })).rejects.toMatchObject({
    code: 'TIME_LIMIT',
  });
});
