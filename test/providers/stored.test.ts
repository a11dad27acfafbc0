import { describe, expect, test } from 'vitest';
import { addProvider, listProviders, removeProvider, updateProvider } from '../../src/operator/doors/providers.js';
import { enrol } from '../support/people/authenticator.js';
import { authorizePath, pat } from '../support/people/flows.js';
import { grace, startWithProviders } from '../support/people/providers.js';
import { Visitor } from '../support/people/visitor.js';
import { seedWith, sharedProvider } from '../support/provider.js';

const other = {
  id: 'other',
  name: 'Other',
  issuer: 'http://127.0.0.1:9',
  clientId: 'foyer',
  clientSecret: 'hush-hush',
};

/** Foyer with `corp` stored, and none in its seed. */
async function startWithStored(entry) {
  const all = await startWithProviders();
  const options = { ...all.options, seed: { ...all.options.seed, providers: [] } };
  await all.foyer.restartInPlace(options);
  const fields = { ...all.corp.seed, ...entry };
  await addProvider(all.foyer.server.deps, fields);
  return { ...all, options, fields, deps: all.foyer.server.deps };
}

test('a stored provider works at once, keeps its sessions through a change, and its secret is sealed', async () => {
  const { foyer, corp, deps, signIn } = await startWithStored();
  const { visitor, text } = await signIn(grace);
  expect(text).toContain(grace.name);
  await updateProvider(deps, 'corp', { name: 'Renamed' });
  expect((await visitor.open('/account')).text).toContain(grace.name);
  const leaving = await (await new Visitor(foyer).open('/account')).press('Continue with Renamed');
  expect((await corp.pass(leaving, grace)).text).toContain(grace.name);
  const kept = [await foyer.sql('select * from providers'), await foyer.sql('select * from audit_events')];
  expect(JSON.stringify([kept, await listProviders(deps), foyer.logs])).not.toContain(corp.seed.clientSecret);
});

const endings = {
  'a removal': ({ deps }) => removeProvider(deps, 'corp'),
  'a removal that is undone': ({ deps, fields }) => removeProvider(deps, 'corp').then(() => addProvider(deps, fields)),
  'a new issuer': ({ deps }) => updateProvider(deps, 'corp', { ...other, id: 'corp' }),
};

test.each(Object.keys(endings))('%s ends its sessions and the sign-ins under way, and no others', async (ending) => {
  const all = await startWithStored({ accountIdClaim: 'staff_id' });
  const { foyer, corp, leave, signIn } = all;
  const person = { ...grace, staff_id: 'grace-1' };
  const app = await enrol(foyer, pat);
  const byPassword = app.page.visitor;
  const signedIn = await signIn(person);
  const waitingForCode = await signIn({ sub: 'u-2', staff_id: 'pat-7' }, authorizePath());
  const away = await leave();
  const wayBack = await corp.wayBackFrom(away, person);

  // The last is ended while Foyer waits for the provider's token endpoint.
  const exchanging = await leave();
  const itsWayBack = await corp.wayBackFrom(exchanging, { sub: 'u-3', staff_id: 'new-1' });
  corp.intercept = (request, response) => {
    if (request.url !== '/token') return false;
    corp.intercept = undefined;
    endings[ending](all).then(() => request.socket.server.emit('request', request, response));
    return true;
  };
  expect((await exchanging.visitor.open(itsWayBack)).status).toBe(403);
  expect(await foyer.sql("select id from users where external_id = 'new-1'")).toEqual([]);

  expect((await signedIn.visitor.open('/account')).title).toContain('Sign in');
  expect((await away.visitor.open(wayBack)).title).toContain('This sign-in has expired');
  expect((await waitingForCode.submit({ code: app.nextCode() })).status).toBe(403);
  expect((await byPassword.open('/account')).text).toContain(pat.email);
});

test('a stored provider is enough for a start without passwords, and is not removed while it is the only way in', async () => {
  const { foyer, options, signIn } = await startWithStored();
  await foyer.restartInPlace({ ...options, passwordLogin: 'off' });
  const { deps } = foyer.server;
  expect((await signIn(grace)).text).toContain(grace.name);
  await expect(removeProvider(deps, 'corp')).rejects.toThrow('the only way to sign in');
  await addProvider(deps, other);
  await Promise.allSettled([removeProvider(deps, 'corp'), removeProvider(deps, 'other')]);
  expect(await listProviders(deps)).toHaveLength(1);
});

test('the seed’s provider takes the place of a stored one like it, with a warning', async () => {
  const { foyer, corp, options } = await startWithStored({ name: 'Stored' });
  await foyer.restartInPlace({ ...options, seed: { ...options.seed, providers: [corp.seed] } });
  expect(await listProviders(foyer.server.deps)).toMatchObject([{ name: 'Corp ID', seeded: true }]);
  expect(foyer.logs.join('')).toContain('is set aside');
});

describe('the fields', () => {
  const seeded = { ...other, id: 'seeded', issuer: 'http://127.0.0.1:7' };
  const foyer = sharedProvider({ seed: seedWith(({ seed }) => Object.assign(seed, { providers: [seeded] })) });

  test.each([
    [{ id: 'a/b' }, 'id cannot be used'],
    [{ issuer: 'http://id.example.test' }, 'Use https://'],
    [{ clientSecret: undefined }, 'clientSecret cannot be used'],
    [{ accountIdClaim: 'email' }, 'can pass to another person'],
    [{ ref: 'mine' }, 'no such key'],
    [{ id: 'SEEDED' }, 'has this id already'],
    [{ issuer: `${seeded.issuer}/` }, 'has this issuer already'],
  ])('%j is refused', async (change, message) => {
    await expect(addProvider(foyer.server.deps, { ...other, ...change })).rejects.toThrow(message);
  });

  test('a change keeps what it leaves out, clears what is null, and sends the secret to no new issuer', async () => {
    const { deps } = foyer.server;
    await addProvider(deps, { ...other, accountIdClaim: 'sub', claims: ['team'] });
    const changed = await updateProvider(deps, 'other', { accountIdClaim: null });
    expect(changed).toMatchObject({ accountIdClaim: undefined, claims: ['team'], seeded: false });
    await expect(updateProvider(deps, 'other', { id: 'new' })).rejects.toMatchObject({ field: 'id' });
    const moving = updateProvider(deps, 'other', { issuer: 'http://127.0.0.1:8' });
    await expect(moving).rejects.toMatchObject({ field: 'clientSecret' });
  });

  test('only the seed changes its own', async () => {
    await expect(updateProvider(foyer.server.deps, 'seeded', { name: 'X' })).rejects.toThrow('comes from the seed');
    await expect(removeProvider(foyer.server.deps, 'seeded')).rejects.toThrow('comes from the seed');
  });
});
