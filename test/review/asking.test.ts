import { beforeEach, expect, test } from 'vitest';
import { factsOf, problemsOf } from '../support/people/console.js';
import { DAY, openAs, pat } from '../support/people/flows.js';
import { olga, seedWithAdmins } from '../support/people/operators.js';
import { sharedProvider } from '../support/provider.js';

const provider = sharedProvider({ seed: seedWithAdmins(({ shop }) => shop.scopes.pop()) });
const openReview = async () => (await (await openAs(provider, pat, '/console')).follow('Acme Shop')).follow('Review');
const rowsOf = (page) => page.dom.querySelectorAll('.row').map((row) => row.structuredText.replace(/\s+/g, ' '));
const request = { verification: 'on', scope: 'messaging:push', reason: 'We tell <b>buyers</b>.' };

beforeEach(async () => {
  provider.advance(DAY);
  await provider.sql('delete from reviews');
  await provider.newMail();
});

test("a developer sees the operator's scopes, asks, changes the request and withdraws it", async () => {
  const page = await openReview();
  expect(rowsOf(page)).toEqual([
    expect.stringMatching(/^messaging:push Send push messages.*no user\.$/),
    expect.stringMatching(/^orders:read See your order history.*Allowed$/),
  ]);
  const asked = await page.press('Send', { ...request, scope: ['messaging:push', 'orders:read', 'unknown'] });
  expect(factsOf(asked, 'Asked for')).toEqual(['Verification\nmessaging:push']);
  expect(factsOf(asked, 'Reason')).toEqual([request.reason]);

  const [mail, ...others] = await provider.newMail();
  expect([mail.to, mail.link, others]).toEqual([olga.email, expect.stringMatching(/\/admin\/reviews$/), []]);
  expect(JSON.stringify(mail)).not.toMatch(/buyers|Acme|Pat/);

  const changed = await asked.press('Send', { verification: null });
  expect([factsOf(changed, 'Asked for'), await provider.newMail()]).toEqual([['messaging:push'], []]);
  expect((await changed.press('Withdraw')).text).toContain('is withdrawn');
  expect(await provider.count('reviews')).toBe(0);
});

test.each([
  [{ reason: 'Please' }, 'Tick at least one.'],
  [{ scope: 'orders:read', reason: 'It has this one' }, 'Tick at least one.'],
  [{ ...request, reason: '' }, 'Fill this in.'],
  [{ ...request, reason: 'x'.repeat(2001) }, 'Use at most 2,000 characters.'],
])('a request that is refused keeps what was typed: %#', async (values, problem) => {
  const page = await (await openReview()).press('Send', values);
  expect([page.status, problemsOf(page), page.field('reason').text]).toEqual([400, [problem], values.reason]);
  expect(await provider.count('reviews')).toBe(0);
});

test('a reason keeps its paragraphs, and loses control characters', async () => {
  const page = await (await openReview()).press('Send', { ...request, reason: ' One\0\r\n\r\n\r\n\u202ETwo ' });
  expect(page.dom.querySelector('.written').text).toBe('One\n\nTwo');
});

test('after ten requests in a day, the next one waits', async () => {
  const page = await openReview();
  for (let count = 0; count < 10; count++) expect((await page.press('Send', request)).status).toBe(200);
  const slowed = await page.press('Send', { ...request, reason: 'Once more' });
  expect([slowed.status, slowed.headers.get('retry-after'), slowed.field('reason').text]).toEqual([
    429,
    '600',
    'Once more',
  ]);
  expect(factsOf(slowed, 'Reason')).toEqual([request.reason]);
});
