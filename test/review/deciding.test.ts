import { beforeEach, expect, test } from 'vitest';
import { waitingReviews } from '../../src/operator/review/decisions.js';
import { factsOf, problemsOf } from '../support/people/console.js';
import { authorizePath, blog, DAY, logIn, openAs, pat, zoe } from '../support/people/flows.js';
import { asAdmin, seedWithAdmins } from '../support/people/operators.js';
import { sharedProvider } from '../support/provider.js';

const provider = sharedProvider({ seed: seedWithAdmins(({ seed }) => seed.companies[0].members.push(zoe.email)) });
const request = { verification: 'on', scope: ['orders:read', 'messaging:push'], reason: 'For our readers.' };
const standing = async () =>
  (await provider.sql("select verified, scope from applications where name like 'Acme Blog%'"))[0];
const NOTHING = { verified: 0, scope: '' };
let settings;
let asked;
let review;

beforeEach(async () => {
  provider.advance(DAY);
  await provider.sql('delete from reviews');
  await provider.sql("update applications set verified = 0, scope = '' where name like 'Acme Blog%'");
  settings = await (await openAs(provider, pat, '/console')).follow('Acme Blog');
  asked = await (await settings.follow('Review')).press('Send', request);
  review = await (await asAdmin(provider, '/admin/reviews')).follow('Acme Blog');
  await provider.newMail();
});

test('an approval gives the mark and the scopes at once, and every member is told', async () => {
  expect(review.text).toMatch(/For our readers.*pat@example.test.*blog.example.test/s);
  expect(await waitingReviews(provider.server.deps)).toBe(1);
  const list = await review.press('Approve', { message: 'Welcome <aboard>.\r\nMind the rate.' });
  expect(list.text).toContain('Nothing waits');
  expect((await list.follow('Decided')).text).toMatch(/Acme Blog\s+Approved/);
  expect(await waitingReviews(provider.server.deps)).toBe(0);

  expect((await openAs(provider, zoe, authorizePath({}, blog))).text).toContain('Verified by Foyer');
  expect(await logIn(provider, { scope: 'orders:read' }, { client: blog })).toHaveProperty('access_token');
  const mails = await provider.newMail();
  expect(mails.map(({ to }) => to).sort()).toEqual([pat.email, zoe.email]);
  expect(mails[0].subject).toBe('Your review request was approved');
  expect(mails[0].text).toContain('Welcome <aboard>.\nMind the rate.');
  expect(mails[0].html).toContain('Welcome &lt;aboard');
  expect(JSON.stringify(mails)).not.toMatch(/Acme|readers/);
  const told = await asked.visitor.open(mails[0].link);
  expect(factsOf(told, 'The reviewer’s message')[0]).toContain('Welcome <aboard>.');
  expect(told.text).not.toContain('Ask for a review');

  await (await settings.follow('Edit')).submit({ name: 'Acme Blog Two' });
  expect((await settings.follow('Review')).text).toContain('has since been taken off');
  expect(await standing()).toEqual({ verified: 0, scope: 'messaging:push orders:read' });
});

test('a part can be approved, and nothing that was not asked for', async () => {
  await asked.press('Send', { scope: 'orders:read' });
  const page = await review.visitor.open(review.url);
  await page.press('Approve', { verification: null, scope: request.scope });
  expect(await standing()).toEqual({ verified: 0, scope: 'orders:read' });
  const told = await settings.follow('Review');
  expect(['Status', 'Approved', 'Not approved'].flatMap((label) => factsOf(told, label))).toEqual([
    'Partly approved',
    'orders:read',
    'Verification',
  ]);
  expect((await provider.newMail())[0].subject).toContain('partly approved');
});

test('declining needs a message and gives nothing, and the next reviewer reads that message', async () => {
  expect(problemsOf(await review.press('Decline'))).toEqual(['Say why, so that they can mend it.']);
  expect(problemsOf(await review.press('Approve', { verification: null, scope: null }))).toEqual([
    'Tick at least one, or decline.',
  ]);
  expect((await review.press('Approve', { message: 'x'.repeat(2001) })).status).toBe(400);
  await review.press('Decline', { message: 'Add a privacy notice.' });
  expect(await standing()).toEqual(NOTHING);
  expect((await provider.newMail())[0].text).toMatch(/declined.*Add a privacy notice/s);

  await (await settings.follow('Review')).press('Send', request);
  expect(factsOf(await review.visitor.open(review.url), 'The last reviewer’s message')).toEqual([
    'Add a privacy notice.',
  ]);
});

test.each([
  ['its name', 'Acme Blog Bank', async () => (await settings.follow('Edit')).submit({ name: 'Acme Blog Bank' })],
  [
    'its hosts',
    'other.example.test',
    async () => (await settings.follow('Add a web client')).submit({ returnUrls: 'https://other.example.test/cb' }),
  ],
  [
    'its logo',
    'changed',
    () => provider.sql('update applications set logo = ?', '{"version":"a","width":1,"height":1}'),
  ],
  ['the request', 'Another reason', () => asked.press('Send', { reason: 'Another reason' })],
  ['a scope', 'Cancel orders', () => provider.sql("update scopes set description = 'Cancel orders'")],
])('an approval is refused and shown again if %s changed meanwhile', async (_, shown, change) => {
  await change();
  const again = await review.press('Approve', { message: 'Fine by me.' });
  expect([again.status, again.field('message').text, await standing()]).toEqual([409, 'Fine by me.', NOTHING]);
  expect(again.text).toContain(shown);
  await again.press('Approve');
  expect((await standing()).verified).toBe(1);
});

test('a request that was withdrawn cannot be approved', async () => {
  await asked.press('Withdraw');
  expect((await review.press('Approve')).text).toContain('withdrawn or decided');
  expect(await standing()).toEqual(NOTHING);
});

test('of two decisions at once, one counts', async () => {
  const answers = await Promise.all(['Approve', 'Decline'].map((button) => review.press(button, { message: 'So.' })));
  expect(answers.map(({ status }) => status).sort()).toEqual([200, 409]);
  expect((await standing()).verified).toBe(answers[0].status === 200 ? 1 : 0);
  expect(await provider.newMail()).toHaveLength(2);
});

test('a new name that races an approval never ends up verified', async () => {
  const form = await settings.follow('Edit');
  await Promise.all([review.press('Approve'), form.submit({ name: 'Acme Blog Racer' })]);
  expect((await standing()).verified).toBe(0);
});
