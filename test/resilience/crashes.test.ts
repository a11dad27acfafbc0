import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { serve } from '../support/command.js';
import {
  authorizePath,
  blog,
  exchange,
  pat,
  profile,
  rememberedVisitor,
  robin,
  signUp,
} from '../support/people/flows.js';
import { EXAMPLE_SEED } from '../support/provider.js';
import { newStorage, secretIn } from '../support/servers/storage.js';

test('20 kills under load lose nothing that was acknowledged, and leave no secret behind', {
  timeout: 240_000,
}, async () => {
  const storage = await newStorage();
  const node = { url: '' };
  const acknowledged = { signUps: [], consents: [], spentCodes: [], removedTokens: [], keptTokens: [] };
  let logs = '';
  let people = 0;
  let kills = 0;
  let progress = new EventTarget();

  async function newcomer() {
    const email = `person${++people}@example.test`;
    const consent = await signUp(node, { ...robin, email }, authorizePath(), {
      address: `10.0.${people >> 8}.${people & 255}`,
    });
    expect(consent.status).toBe(200);
    acknowledged.signUps.push(email);
    expect((await consent.press('Allow')).answer).toHaveProperty('code');
    acknowledged.consents.push(email);
  }
  async function logInOnce(visitor, client) {
    const { code } = (await (await visitor.open(authorizePath({}, client))).submit()).answer;
    const { status, body } = await exchange(node, code, {}, client);
    expect(status).toBe(200);
    acknowledged.spentCodes.push([code, client]);
    return body.access_token;
  }
  async function comeAndGo(visitor) {
    const token = await logInOnce(visitor);
    expect((await (await visitor.open('/ap/adam')).press('Remove Acme Shop')).status).toBe(200);
    acknowledged.removedTokens.push(token);
  }
  /** Ends with the connection that the kill breaks. A wrong answer fails the test. */
  async function untilKilled(work) {
    try {
      for (;;) {
        await work();
        if (Object.values(acknowledged).every((all) => all.length > kills)) progress.dispatchEvent(new Event('busy'));
      }
    } catch (error) {
      if (!/fetch failed|terminated/.test(error.message)) throw error;
    }
  }

  let visitor;
  // The pause is the random moment of the kill, and waits for nothing.
  for (const [round, pause] of fc
    .sample(fc.noBias(fc.integer({ min: 0, max: 250 })), { seed: 9, numRuns: 20 })
    .entries()) {
    const server = await serve([...storage.flags, ...(round === 0 ? ['--seed', EXAMPLE_SEED] : [])]);
    node.url = server.url;
    visitor ??= await rememberedVisitor(node, pat);
    progress = new EventTarget();
    const load = Promise.all(
      [
        newcomer,
        () => comeAndGo(visitor),
        async () => acknowledged.keptTokens.push(await logInOnce(visitor, blog)),
      ].map(untilKilled),
    );
    await Promise.race([once(progress, 'busy'), load]);
    await sleep(pause);
    logs += (await server.stop('SIGKILL')).stdout;
    await load;
    kills++;
  }

  node.url = (await serve(storage.flags)).url;
  for (const [kind, all] of Object.entries(acknowledged)) expect(all.length, kind).toBeGreaterThanOrEqual(20);
  const emailsOf = async (statement) => (await storage.sql(statement)).map(({ email }) => email);
  expect(await emailsOf('select email from users')).toEqual(expect.arrayContaining(acknowledged.signUps));
  expect(await emailsOf('select email from users join authorizations on user_id = users.id')).toEqual(
    expect.arrayContaining(acknowledged.consents),
  );
  for (const token of acknowledged.keptTokens) expect((await profile(node, token)).status).toBe(200);
  for (const token of acknowledged.removedTokens) expect((await profile(node, token)).status).toBe(400);
  for (const [code, client] of acknowledged.spentCodes)
    expect((await exchange(node, code, {}, client)).body.error).toBe('invalid_grant');

  const recorded = logs + JSON.stringify(await storage.dump());
  expect(secretIn(recorded)).toBeUndefined();
  expect(recorded).not.toContain(robin.password);
});
