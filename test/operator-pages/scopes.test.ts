import { expect, test } from 'vitest';
import { listApis, requireApi } from '../../src/operator/apis.js';
import { listScopes, requireScope } from '../../src/operator/scopes.js';
import { asAdmin, seedWithAdmins } from '../support/people/operators.js';
import { sharedProvider } from '../support/provider.js';

const provider = sharedProvider({ seed: seedWithAdmins() });
const API = { name: 'Orders', url: 'https://orders.example.test/v1' };

test('a scope whose name is a URL is added, edited and removed', async () => {
  const { deps } = provider.server;
  const name = 'https://example.test/../files';
  const form = await asAdmin(provider, '/admin/scopes/new');
  const list = await form.submit({ name: ` ${name} `, description: '<i>Files</i>', claims: 'team, desk' });
  expect(list.text).toContain('<i>Files</i>');
  await (await list.follow(`Edit ${name}`)).submit({ subject: 'client' });
  expect(await requireScope(deps, name)).toEqual({
    name,
    description: '<i>Files</i>',
    descriptions: {},
    subject: 'client',
    claims: ['team', 'desk'],
  });
  await (await list.follow(`Remove ${name}`)).submit();
  expect((await listScopes(deps)).map((scope) => scope.name)).not.toContain(name);
});

test('an API is added, keeps through an edit what was not touched, holds its only scope, and is removed', async () => {
  const { deps } = provider.server;
  const form = await asAdmin(provider, '/admin/apis/new');
  const given = { scopes: ['orders:read'], tokenFormat: 'jwt', accessTokenLife: '5 min', clients: 'shop-web' };
  const list = await form.submit({ ...API, ...given, selfRegistered: 'on' });
  await (await list.follow('Edit Orders')).submit({ selfRegistered: null });
  expect(await requireApi(deps, API.url)).toMatchObject({
    ...given,
    accessTokenLife: 300,
    clients: ['shop-web'],
    selfRegistered: false,
  });
  const again = await form.submit(API);
  expect([again.status, again.dom.querySelector('[aria-invalid]').id]).toEqual([409, 'url']);
  expect((await (await list.follow('Remove orders:read')).submit()).text).toContain('the only scope of the API');
  await (await list.follow('Remove Orders')).submit();
  expect(await listApis(deps)).toEqual([]);
});

test('a form that is refused comes back as it was typed, with the field marked', async () => {
  const scopeForm = await asAdmin(provider, '/admin/scopes/new');
  const apiForm = await scopeForm.visitor.open('/admin/apis/new');
  const scope = { name: 'fine', description: 'Fine' };
  for (const [form, good, field, value] of [
    [scopeForm, scope, 'name', 'profile'],
    [scopeForm, scope, 'description', ''],
    [scopeForm, scope, 'claims', 'email'],
    [apiForm, API, 'name', ''],
    [apiForm, API, 'url', 'localhost:3000'],
    [apiForm, API, 'accessTokenLife', 'soon'],
    [apiForm, API, 'accessTokenLife', '1s'],
    [apiForm, API, 'clients', 'nobody'],
  ]) {
    const page = await form.submit({ ...good, [field]: value });
    const marked = page.dom.querySelector('[aria-invalid]');
    expect([page.status, marked?.id, marked?.getAttribute('value') ?? '']).toEqual([400, field, value]);
  }
  const taken = await scopeForm.submit({ ...scope, name: 'orders:read' });
  expect([taken.status, taken.dom.querySelector('[aria-invalid]').id]).toEqual([409, 'name']);
});
