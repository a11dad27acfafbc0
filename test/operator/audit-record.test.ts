import { beforeAll, expect, test } from 'vitest';
import { audit } from '../../src/access/audit.js';
import { findAuditEvents, readAuditEvents } from '../../src/operator/audit-record.js';
import { requireUser } from '../../src/operator/users.js';
import { succeed } from '../support/operator.js';
import { pat } from '../support/people/flows.js';
import { olga, seedWithAdmins } from '../support/people/operators.js';
import { sharedProvider } from '../support/provider.js';

const provider = sharedProvider({ seed: seedWithAdmins(), auditDays: 3650 });
const find = (query) => findAuditEvents(provider.server.deps, { limit: 50, until: '2026-03-31', ...query });
const subjectsOf = ({ items }) => items.map(({ subject }) => subject).join('');
const record = (store, at, event, details) => audit({ store, clock: { now: () => Date.parse(at) } }, event, details);

beforeAll(async () => {
  const { deps } = provider.server;
  const { id: userId } = await requireUser(deps, pat.email);
  for (const [subject, at, event, details] of [
    ['a', '2026-03-01T00:00Z', 'signed-in', { userId }],
    ['b', '2026-03-02T10:00Z', 'admin-call', { userId, actor: 'key:deploy' }],
    ['c', '2026-03-02T10:00Z', 'admin-page', { actor: 'id:olga' }],
    ['d', '2026-03-02T10:00Z', 'admin-call', { actor: 'key:deploy' }],
    ['e', '2026-03-02T23:59:59.999Z', 'signed-in', {}],
    ['f', '2026-03-03T00:00Z', 'admin-page', { userId, actor: 'id:olga' }],
  ])
    await record(deps.store, at, event, { subject, ...details });
});

test.each([
  [{ user: '', event: '', actor: ' ', since: '' }, 'fedcba'],
  [{ user: ` ${pat.email.toUpperCase()}` }, 'fba'],
  [{ event: 'signed-in' }, 'ea'],
  [{ actor: 'deploy' }, 'db'],
  [{ actor: 'key:deploy', event: 'admin-call' }, 'db'],
  [{ actor: olga.email }, 'fc'],
  [{ actor: 'olga' }, 'fc'],
  [{ actor: 'id:olga', user: pat.email, event: 'admin-page' }, 'f'],
  [{ actor: 'nobody\0' }, ''],
  [{ since: '2026-03-02', until: '2026-03-02' }, 'edcb'],
  [{ until: '2026-03-02T10:00Z' }, 'a'],
])('%j finds %s', async (query, subjects) => {
  expect(subjectsOf(await find(query))).toBe(subjects);
});

test('pages part events of one millisecond, and the last has no cursor', async () => {
  const pages = [await find({ limit: 3 })];
  pages.push(await find({ limit: 3, cursor: pages[0].nextCursor }));
  expect(pages.map(subjectsOf)).toEqual(['fed', 'cba']);
  expect(pages[1].nextCursor).toBeNull();
});

test.each(['event', 'since', 'until', 'cursor'])('a %s that makes no sense is refused', async (field) => {
  await expect(find({ [field]: 'junk\0' })).rejects.toMatchObject({ field });
});

test('a long record is read in pages, each event once', async () => {
  const { deps } = provider.server;
  await deps.store.transaction(async (store) => {
    for (let index = 0; index < 1002; index++)
      await record(store, '2026-04-01', 'code-refused', { subject: String(index) });
  });
  const read = [];
  for await (const events of await readAuditEvents(deps, { event: 'code-refused' }, 1001)) read.push(...events);
  expect(read.map(({ subject }) => Number(subject))).toEqual(Array.from({ length: 1001 }, (_, index) => 1001 - index));
});

test('the command says who did it', async () => {
  const printed = await succeed(provider, 'audit', '--json', '--actor', 'deploy', '--until', '2026-03-02');
  expect(JSON.parse(printed)).toMatchObject([
    { subject: 'd', actor: 'key:deploy' },
    { subject: 'b', user: pat.email },
  ]);
});
