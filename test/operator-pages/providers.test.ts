import { expect, test } from 'vitest';
import { listProviders } from '../../src/operator/doors/providers.js';
import { asAdmin, seedWithAdmins } from '../support/people/operators.js';
import { grace } from '../support/people/providers.js';
import { Visitor } from '../support/people/visitor.js';
import { startProvider } from '../support/provider.js';
import { startUpstream } from '../support/servers/upstream.js';

const seeded = {
  id: 'old',
  name: 'Old',
  issuer: 'http://127.0.0.1:9',
  clientId: 'foyer',
  clientSecret: 'seeded-secret',
};

test('a provider is added, edited without its secret, moved and removed, and the seed’s is only shown', async () => {
  const foyer = await startProvider({
    seed: seedWithAdmins(({ seed }) => Object.assign(seed, { providers: [seeded] })),
  });
  const corp = await startUpstream();
  corp.admit(foyer.url);
  const start = await asAdmin(foyer, '/admin/providers');
  expect(start.text).toContain('From the seed');
  expect(start.html).not.toMatch(/seeded-secret|old\/edit/);
  expect((await start.visitor.open('/admin/providers/old/remove')).status).toBe(409);

  const { clientSecret } = corp.seed;
  const refused = await (await start.follow('Add a provider')).submit({ ...corp.seed, accountIdClaim: 'email' });
  expect(refused.dom.querySelector('#accountIdClaim-problem').text).toContain('another person');
  expect(refused.html).not.toContain(clientSecret);
  const added = await refused.submit({ accountIdClaim: 'staff_id', claims: 'groups, salary', clientSecret });
  expect(added.text).toContain(`${foyer.url}/ap/providers/corp/callback`);

  const editing = await added.follow('Edit');
  expect(added.html + editing.html).not.toContain(clientSecret);
  const edited = await editing.submit({ name: '<b>Corp</b>', accountIdClaim: '' });
  expect((await listProviders(foyer.server.deps))[1]).toMatchObject({ claims: ['groups', 'salary'] });
  const leaving = await (await new Visitor(foyer).open('/account')).press('Continue with <b>Corp</b>');
  const { visitor, text } = await corp.pass(leaving, grace);
  expect(text).toContain(grace.email);

  const moving = await (await editing.follow('Change the issuer')).submit({ issuer: 'http://127.0.0.1:8' });
  expect(moving.dom.querySelector('#clientSecret-problem').text).toContain('Give it again');
  expect((await moving.submit({ clientSecret })).text).toContain('http://127.0.0.1:8');
  expect((await visitor.open('/account')).title).toContain('Sign in');

  expect((await (await edited.follow('Remove')).submit()).text).toContain('The provider is removed');
  expect(await listProviders(foyer.server.deps)).toMatchObject([{ id: 'old' }]);
});
