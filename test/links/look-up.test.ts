import { expect, test } from 'vitest';
import { fillWithFormat, readFixture } from '../support/fixtures.js';
import { factsOf, problemsOf } from '../support/people/console.js';
import { blog, logIn, news, openAs, profile, refresh, zoe } from '../support/people/flows.js';
import { startProvider } from '../support/provider.js';
import { lookUp, sweepAfter } from './developer.js';

const idOf = async (provider, options) =>
  (await profile(provider, (await logIn(provider, {}, options)).access_token)).body.user_id;

test('an id is found as people paste it, and shows nothing of the person', async () => {
  const provider = await startProvider();
  const id = await idOf(provider, { user: zoe });
  const { visitor, url, text } = await lookUp(provider, id);
  expect(text).toMatch(/Connected.*Last used.*profile/s);
  expect(text).not.toMatch(/zo[eë]/i);
  const ask = (typed) => visitor.open(`${url.split('?')[0]}?user_id=${encodeURIComponent(typed)}`);
  for (const typed of [` ${id}\n`, id.toLowerCase(), `"${id}",`, id.slice(-28)])
    expect(factsOf(await ask(typed), 'Made'), typed).toHaveLength(1);
  for (const typed of [zoe.email, id.slice(0, -1), '<b>\0', 'A'.repeat(5000)]) {
    const page = await ask(typed);
    expect([page.status, ...problemsOf(page)]).toEqual([400, expect.stringContaining('Enter the whole id')]);
  }
  expect((await openAs(provider, zoe, url)).status).toBeGreaterThanOrEqual(403);
});

test("a user of the company's other app, or of another company's, looks like nobody", async () => {
  const provider = await startProvider();
  const ids = [await idOf(provider, { user: zoe, client: blog }), await idOf(provider, { user: zoe, client: news })];
  await (await openAs(provider, zoe, '/ap/adam')).press('Remove Acme Blog');
  const nobody = await lookUp(provider, `amzn1.account.${'A'.repeat(28)}`);
  expect(nobody.text).toContain('has no link with this app');
  for (const id of ids) expect(await lookUp(provider, id)).toMatchObject({ status: 200, text: nobody.text });
});

test('links of the first release are found, however many there are, and its tokens count as use', async () => {
  const issued = JSON.parse(readFixture(1, 'issued.json'));
  const provider = await startProvider({ seed: null }, async (storage) => {
    storage.now = issued.at + 60_000;
    await fillWithFormat(1, storage);
  });
  const { background, deps } = provider.server;
  await background.sweep.run();
  const unkeyed = () => provider.sql('select id from authorizations where user_key is null');
  expect(await unkeyed()).toEqual([]);
  expect(factsOf(await lookUp(provider, issued.userId), 'Last used')).toEqual(['No use recorded']);
  await profile(provider, issued.web.access_token);
  expect(factsOf(await lookUp(provider, issued.userId), 'Last used')[0]).toMatch(/^\d+ \w+ \d{4}$/);
  expect((await refresh(provider, issued.revoked.refresh_token)).body.error_description).toMatch(/Cause: revoked\.$/);

  const { application } = await deps.store.clients.find('shop-web');
  const rows = (make) => Array.from({ length: 450 }, (_, index) => make(`u${index}`)).join();
  await provider.sql(`insert into users (id, email_verified, created_at) values ${rows((id) => `('${id}', 0, 1)`)}`);
  await provider.sql(
    `insert into authorizations (id, user_id, application_id, scope, created_at) values ${rows((id) => `('${id}', '${id}', '${application.id}', 'profile', 1)`)}`,
  );
  expect((await lookUp(provider, 'A'.repeat(28))).text).toContain('still being indexed');
  expect(await unkeyed()).toHaveLength(250);
  await sweepAfter(provider, 0);
  expect(await unkeyed()).toEqual([]);
});
