import sharp from 'sharp';
import { describe, expect, test } from 'vitest';
import { ask, startDocumentHost, startOpen } from '../support/people/agents.js';
import { openShop } from '../support/people/console.js';
import { seedWith, sharedProvider, startProvider } from '../support/provider.js';

const verifyAll = (provider) => provider.sql('update applications set verified = 1');
const unverified = async (provider) =>
  (await provider.sql('select name from applications where verified = 0')).map(({ name }) => name);
const picture = (background) =>
  sharp({ create: { width: 8, height: 8, channels: 3, background } })
    .png()
    .toBuffer();

describe('in the console', () => {
  const provider = sharedProvider();
  const at = (page, path) => page.visitor.open(new URL(page.url).pathname + path);
  const client = async (page, id, path = '') => {
    const [{ ref }] = await provider.sql('select ref from clients where id = ?', id);
    return at(page, `/clients/${ref}${path}`);
  };
  const edit = (values) => async (page) => [await at(page, '/edit'), await values()];
  const editWeb = (values) => async (page) => [await client(page, 'shop-web'), values];
  const add = (path, values) => async (page) => [await at(page, path), values];
  const remove = (id) => async (page) => [await client(page, id, '/delete')];
  const here = ['https://shop.example.test/other', 'http://localhost:8080/cb'];

  test('an application without a mark is not warned', async () => {
    expect((await at(await openShop(provider), '/edit')).text).not.toContain('mark');
  });

  test.each([
    ['a description', true, edit(() => ({ description: 'Now with socks' }))],
    ['other paths at the same hosts', true, editWeb({ returnUrls: here })],
    ['a new client at a known host', true, add('/new-browser-client', { returnUrls: 'https://shop.example.test/spa' })],
    ['deleting a client that returns nowhere', true, remove('shop-tv')],
    ['a logo', false, edit(async () => ({ logo: new Blob([await picture('red')]) }))],
    ['removing the logo', false, edit(() => ({ remove_logo: 'on' }))],
    ['a return host', false, editWeb({ returnUrls: [...here, 'https://new.example.test/cb'] })],
    ['an origin', false, editWeb({ origins: 'https://popup.example.test' })],
    ['a logout host', false, editWeb({ logoutUrls: 'https://bye.example.test/' })],
    ['a new client at a new host', false, add('/new-web-client', { returnUrls: 'https://second.example.test/cb' })],
    ['a new phone app', false, add('/new-ios-client', { bundleId: 'test.example.other' })],
    ['an assistant', false, add('/new-alexa-link', { id: 'M2AAAAAAAAAAAA' })],
    ["another maker's skill at that assistant", false, add('/new-alexa-link', { id: 'M2BBBBBBBBBBBB' })],
    ['deleting the only client of a host', false, remove('shop-ios')],
    ['a name', false, edit(() => ({ name: 'Acme Shop Deluxe' }))],
  ])('%s: the mark stays is %s', async (_, stays, change) => {
    await verifyAll(provider);
    const [form, values] = await change(await openShop(provider));
    if (!stays) expect(form.text).toContain('takes the mark off');
    const after = await form.submit(values);
    expect(after.url).toContain('done=');
    expect(await unverified(provider)).toEqual(stays ? [] : [after.title]);
  });
});

test("renaming a company takes the mark off its applications, and no other's", async () => {
  const provider = await startProvider();
  await verifyAll(provider);
  const [{ id }] = await provider.sql("select id from companies where name = 'Acme'");
  const form = await (await openShop(provider)).visitor.open(`/console/companies/${id}`);
  expect(form.text).toContain('takes the mark off');
  await form.submit({ name: ' Acme ' });
  expect(await unverified(provider)).toEqual([]);
  await form.submit({ name: 'Your Bank' });
  expect((await unverified(provider)).sort()).toEqual(['Acme Blog', 'Acme Shop']);
});

test('a seed takes the mark off only where it changes a name or a host', async () => {
  const provider = await startProvider();
  await verifyAll(provider);
  await provider.restart({ seed: seedWith(({ web }) => web.returnUrls.push('https://shop.example.test/more')) });
  expect(await unverified(provider)).toEqual([]);

  await provider.restart({
    seed: seedWith(({ seed, web }) => {
      web.returnUrls.push('https://new.example.test/cb');
      seed.companies[1].applications[0].name = 'Globex Daily';
    }),
  });
  expect((await unverified(provider)).sort()).toEqual(['Acme Shop', 'Globex Daily']);
});

test('a document with another logo takes the mark off', async () => {
  const [provider, host] = await Promise.all([startOpen(), startDocumentHost()]);
  host.files = { '/red.png': await picture('red'), '/blue.png': await picture('blue') };
  const showLogo = async (path) => {
    host.document.logo_uri = host.url + path;
    provider.advance(3600);
    await ask(provider, host.clientAt());
    return (await unverified(provider)).length;
  };
  await showLogo('/red.png');
  await verifyAll(provider);
  expect([await showLogo('/red.png'), await showLogo('/blue.png')]).toEqual([0, 1]);
});
