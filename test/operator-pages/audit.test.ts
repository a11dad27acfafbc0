import { parse } from 'csv-parse/sync';
import { beforeAll, expect, test } from 'vitest';
import { audit } from '../../src/access/audit.js';
import { requireApplication, setSuspended } from '../../src/operator/apps.js';
import { logIn, openAs, pat } from '../support/people/flows.js';
import { asSupport, olga, seedWithAdmins } from '../support/people/operators.js';
import { Visitor } from '../support/people/visitor.js';
import { sharedProvider } from '../support/provider.js';

const provider = sharedProvider({ seed: seedWithAdmins() });
const FORMULAS = ['=1+1', ' @SUM(1)', '\t-2', 'a;+3', 'a\n"=4', '＝5'];
let support;
const rowsOf = (page) => page.dom.querySelectorAll('.events li').map((row) => row.text);

beforeAll(async () => {
  await logIn(provider);
  const { store, clock } = provider.server.deps;
  await store.transaction(async (inside) => {
    const deps = { store: inside, clock };
    for (let index = 0; index < 60; index++)
      await audit(deps, 'admin-page', { subject: `<b>${index}</b>`, actor: 'id:olga' });
    for (const subject of FORMULAS) await audit(deps, 'admin-call', { subject, actor: 'key:site' });
  });
  support = (await asSupport(provider, '/admin/audit')).visitor;
});

test('support reads events in words, with names in place of ids', async () => {
  const rows = rowsOf(await support.open(`/admin/audit?user=${pat.email}&event=&since=`));
  expect(rows).toEqual([
    expect.stringContaining(`App connected: Acme Shop${pat.email}`),
    expect.stringMatching(/Signed in: with a password.*From 127\.0\.0\.1/),
  ]);
});

test('what the operator did to an application is told with its name', async () => {
  const { deps } = provider.server;
  await setSuspended(deps, await requireApplication(deps, 'shop-web'), false);
  const [newest] = rowsOf(await support.open('/admin/audit?event=operator-command'));
  expect(newest).toContain('Command: apps resume “Acme Shop”');
});

test('a filter holds from page to page', async () => {
  const first = await (await support.open('/admin/audit')).follow(`By ${olga.email}`);
  const second = await first.follow('Older events');
  const numbers = [...rowsOf(first), ...rowsOf(second)].map((row) => Number(/<b>(\d+)/.exec(row)[1]));
  expect(numbers).toEqual(Array.from({ length: 60 }, (_, index) => 59 - index));
  expect(second.text).not.toContain('Older events');
});

test.each([
  ['?user=nobody@example.test', 'No user has'],
  ['?user=%00', 'No user has'],
  ['?since=2026-02-30', 'a day that exists'],
  ['?cursor=junk', 'not whole'],
  ['.csv?event=junk', 'Use one of'],
])('%s gets the form again, and the reason', async (query, reason) => {
  const { status, text } = await support.open(`/admin/audit${query}`);
  expect([status, text]).toEqual([400, expect.stringContaining(reason)]);
});

test('the CSV holds what the filters find, no cell is a formula, and taking it is on record', async () => {
  const file = await (await support.open('/admin/audit?actor=site')).follow('Download as CSV');
  expect(file.headers.get('content-disposition')).toBe('attachment; filename="audit.csv"');
  expect(file.headers.get('transfer-encoding')).toBe('chunked');
  const subjects = parse(file.html, { bom: true, columns: true }).map(({ subject }) => subject);
  expect(subjects.reverse()).toEqual(["'=1+1", "' @SUM(1)", "\t'-2", "a;'+3", `a\n'"=4`, "'＝5"]);
  expect(rowsOf(await support.open('/admin/audit?actor=sam'))).toEqual([expect.stringContaining('audit export')]);
});

test.each(['/admin/audit', '/admin/audit.csv'])('%s is not for a user or a stranger', async (path) => {
  expect((await openAs(provider, pat, path)).status).toBe(403);
  expect((await new Visitor(provider).open(path)).title).toContain('Sign in');
});
