import { randomBytes } from 'node:crypto';
import sharp from 'sharp';
import { describe, expect, test } from 'vitest';
import { factsOf, openShop, problemsOf } from '../support/people/console.js';
import { authorizePath, logIn, openAs, pat, profile } from '../support/people/flows.js';
import { Visitor } from '../support/people/visitor.js';
import { seedWith, sharedProvider, startProvider } from '../support/provider.js';

const provider = sharedProvider();
const typed = {
  name: '=1+1 <i>"Zoë"',
  description: '<script>x</script>',
  privacy_url: ' HTTP://Example.test/privacy ',
};
const image = (width, height) => sharp({ create: { width, height, channels: 3, background: 'teal' } });

async function register(values, bytes) {
  const form = await (await openAs(provider, pat, '/console')).follow('Register New Application');
  return form.press('Save', {
    ...typed,
    ...values,
    logo: bytes && new File([bytes], 'logo.txt', { type: 'text/plain' }),
  });
}

test('an application is registered with an id, and its names stay text', async () => {
  const page = await register();
  expect([page.title, ...factsOf(page, 'Description'), ...factsOf(page, 'Privacy Notice URL')]).toEqual([
    typed.name,
    typed.description,
    'http://example.test/privacy',
  ]);
  expect(factsOf(page, 'Application ID')[0]).toMatch(/^amzn1\.application\.[0-9a-f]{32}$/);
  expect(page.dom.querySelectorAll('main i, main script')).toEqual([]);
});

test.each([
  [{ name: ' ' }, 'Fill this in'],
  [{ description: 'd'.repeat(501) }, 'at most 500'],
  [{ privacy_url: 'javascript:alert(1)' }, 'not a whole URL'],
  [{ privacy_url: 'ftp://example.test/privacy' }, 'starts with https'],
])('case %# is refused beside its field', async (values, reason) => {
  expect(problemsOf(await register(values))).toEqual([expect.stringContaining(reason)]);
});

describe('a logo', () => {
  test.each([
    ['a large PNG', () => image(1200, 600).png(), [100, 50], [300, 150]],
    ['a small GIF', () => image(40, 20).gif(), [40, 20], [40, 20]],
    ['a JPEG lying on its side', () => image(600, 300).jpeg().withMetadata({ orientation: 6 }), [25, 50], [75, 150]],
  ])('from %s is re-encoded, upright, sharp and at most 50 px high', async (_name, make, shown, stored) => {
    const page = await register({}, Buffer.concat([await make().toBuffer(), Buffer.from('<script>smuggled')]));
    const { src, width, height } = page.dom.querySelector('img.logo').attributes;
    expect([Number(width), Number(height)]).toEqual(shown);
    const served = Buffer.from(await (await fetch(provider.url + src)).arrayBuffer());
    const metadata = await sharp(served).metadata();
    expect([metadata.format, metadata.exif, metadata.width, metadata.height]).toEqual(['png', undefined, ...stored]);
    expect(served.includes('smuggled')).toBe(false);
  });

  test.each([
    ['over 5 MB', async () => Buffer.concat([await image(9, 9).png().toBuffer(), randomBytes(5 * 1024 * 1024)])],
    ['over 25 megapixels', () => image(5001, 5000).png({ compressionLevel: 1 }).toBuffer()],
    ['not a PNG, JPEG or GIF', () => image(9, 9).webp().toBuffer()],
    [
      'not a PNG, JPEG or GIF',
      async () => Buffer.from('<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"/>'),
    ],
    ['damaged', async () => (await image(900, 900).png().toBuffer()).subarray(0, 200)],
  ])('that is %s is refused, and what was typed is kept', async (reason, make) => {
    const page = await register({}, await make());
    expect(problemsOf(page)).toEqual([expect.stringContaining(reason)]);
    expect(Object.keys(typed).map((name) => page.field(name).getAttribute('value'))).toEqual(Object.values(typed));
  });
});

test('an edit shows on the next sign-in page, and keeps the logo and the scopes unless told otherwise', async () => {
  const own = await startProvider();
  const edit = async (values) => (await (await openShop(own)).follow('Edit')).press('Save', values);
  const signIn = () => new Visitor(own).open(authorizePath({ scope: 'orders:read' }));
  await edit({ logo: new File([await image(100, 100).png().toBuffer()], 'logo.png') });
  await edit({ name: 'Acme Shop Plus' });
  expect((await signIn()).text).toContain('Acme Shop Plus');
  expect((await signIn()).dom.querySelector('img.logo')).not.toBeNull();
  await edit({ remove_logo: 'on' });
  expect([(await signIn()).dom.querySelector('img.logo'), await own.count('logos')]).toEqual([null, 0]);
});

test('deleting an application asks first, and ends its tokens', async () => {
  const own = await startProvider();
  const { access_token } = await logIn(own);
  const settings = await openShop(own);
  const question = await settings.visitor.open(`${settings.url}/delete`);
  expect((await profile(own, access_token)).status).toBe(200);
  expect((await question.press('Delete')).text).not.toContain('Acme Shop');
  expect((await profile(own, access_token)).status).toBe(400);
  await own.server.deps.activity.flush();
  expect([await own.count('clients'), await own.count('daily_counts')]).toEqual([2, 0]);
});

test('its own sentence reaches the consent page, and outlasts another edit', async () => {
  const provider = await startProvider();
  const edit = async (values) => (await (await openShop(provider)).follow('Edit')).press('Save', values);
  expect(problemsOf(await edit({ consent_note: 'x'.repeat(201) }))).toEqual(['Use at most 200 characters.']);
  await edit({ consent_note: ' We send <receipts>  there. ' });
  expect(factsOf(await edit({}), 'Sentence for the consent page')).toEqual(['We send <receipts> there.']);
  expect((await openAs(provider, pat, authorizePath())).text).toContain('We send <receipts> there.');
});

test('what the operator has set is shown only where it is set', async () => {
  const marksOn = async (provider) => {
    const page = await openShop(provider);
    return [...factsOf(page, 'Marked by the operator'), ...factsOf(page, 'Groups that the operator admits')];
  };
  expect(await marksOn(await startProvider())).toEqual([]);
  const marked = await startProvider({
    seed: seedWith(({ shop }) => Object.assign(shop, { firstParty: true, allowedGroups: ['staff'] })),
  });
  await marked.sql('update applications set verified = 1');
  expect(await marksOn(marked)).toEqual([expect.stringMatching(/First party.*Verified/s), 'staff']);
});
