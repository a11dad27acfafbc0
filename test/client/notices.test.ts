import { Webhook } from 'standardwebhooks';
import { expect, test } from 'vitest';
import { verifyNotice } from '../../src/client/index.js';
import { NOTICE_SECRET } from '../support/servers/receiver.js';

const data = { user_id: 'amzn1.account.ZOË', application_id: 'app' };
const body = JSON.stringify({ type: 'account.deleted', timestamp: '2026-01-02T03:04:05.000Z', data });

function signed({ secret = NOTICE_SECRET, age = 0, text = body } = {}) {
  const at = new Date(Date.now() - age * 1000);
  const signature = new Webhook(secret).sign('msg_1', at, text);
  return { 'webhook-id': 'msg_1', 'webhook-timestamp': String(Math.floor(at / 1000)), 'webhook-signature': signature };
}

const other = signed({ secret: `whsec_${'A'.repeat(32)}` });

test.each([
  ['text', () => ({ headers: signed(), body })],
  ['bytes', () => ({ headers: new Headers(signed()), body: Buffer.from(body) })],
  ['a Request', () => new Request('http://127.0.0.1/', { method: 'POST', headers: signed(), body })],
  [
    'capital header names',
    () => ({
      headers: Object.fromEntries(Object.entries(signed()).map(([name, value]) => [name.toUpperCase(), value])),
      body,
    }),
  ],
  [
    'the second of two signatures',
    () => {
      const headers = signed();
      return {
        headers: { ...headers, 'webhook-signature': `${other['webhook-signature']} ${headers['webhook-signature']}` },
        body,
      };
    },
  ],
])("it reads what the standard's own library signed, from %s", async (_shape, request) => {
  expect(await verifyNotice(request(), ` ${NOTICE_SECRET}\n`)).toEqual({
    id: 'msg_1',
    type: 'account.deleted',
    timestamp: new Date('2026-01-02T03:04:05Z'),
    userId: data.user_id,
    applicationId: 'app',
  });
});

test.each([
  ['another secret', () => ({ headers: other, body }), 'invalid_notice', /does not match/],
  [
    'a changed body',
    () => ({ headers: signed(), body: body.replace('ZOË', 'PAT') }),
    'invalid_notice',
    /does not match/,
  ],
  [
    'a changed id',
    () => ({ headers: { ...signed(), 'webhook-id': 'msg_2' }, body }),
    'invalid_notice',
    /does not match/,
  ],
  [
    'a signature that is no Base64',
    () => ({ headers: { ...signed(), 'webhook-signature': 'v1,%%' }, body }),
    'invalid_notice',
    /does not match/,
  ],
  ['an old one', () => ({ headers: signed({ age: 310 }), body }), 'invalid_notice', /five minutes/],
  ['one from the future', () => ({ headers: signed({ age: -310 }), body }), 'invalid_notice', /five minutes/],
  ['no headers', () => ({ headers: {}, body }), 'invalid_notice', /no webhook-id/],
  [
    'signed text that is no notice',
    () => ({ headers: signed({ text: 'null' }), body: 'null' }),
    'invalid_notice',
    /JSON/,
  ],
  ['a parsed body', () => ({ headers: signed(), body: JSON.parse(body) }), 'invalid_options', /as it came/],
])('it refuses %s', async (_fault, request, code, message) => {
  await expect(verifyNotice(request(), NOTICE_SECRET)).rejects.toMatchObject({
    code,
    message: expect.stringMatching(message),
  });
});

test.each([undefined, '', 'whsec_', 'hush'])('a secret of %j lets nothing pass', async (secret) => {
  await expect(verifyNotice({ headers: signed(), body }, secret)).rejects.toMatchObject({ code: 'invalid_options' });
});
