import { sql } from 'kysely';
import { startPostgres } from '../../scripts/postgres-server.js';
import { startSession } from '../../src/accounts/sign-in/sessions.js';
import { openDatabase } from '../../src/operator/installation/open.js';
import { DAY } from '../../src/platform/clock.js';
import { randomId } from '../../src/platform/random.js';
import { readSettings } from '../../src/server/settings/settings.js';
import type { NewUser, User } from '../../src/store/accounts/users.js';
import { startFoyer } from '../contenders/foyer.js';
import { type FoyerData, makeData, onInstallation } from '../contenders/foyer-data.js';
import { expectAnswer, send } from '../rig/calls.js';
import { atMost, percentile, report, rounded } from '../rig/figures.js';
import { withServers } from '../rig/servers.js';

const USERS = 1_000_000;
const WITH_APPS = { users: 20_000, apps: 2000 };
const BATCH_SIZE = 1000;
const SAMPLES = 21;
const TARGET_MS = 100;
const SYLLABLES = 'an be ca do el fi ga ho is ju ka lo mi ne ol pe ra su ti vo'.split(' ');

/** The lower its number of syllables, the more people share a word. */
function wordAt(index: number, length: number): string {
  return Array.from({ length }, (_, place) => SYLLABLES[Math.floor(index / 20 ** place) % 20]).join('');
}

function memberAt(index: number): NewUser & { email: string; name: string } {
  const [given, family] = [wordAt(index * 7, 2), wordAt(Math.floor(index / 3) * 11, 4)];
  const email = `${given}.${family}${index}@${index % 4 > 0 ? 'mail' : wordAt(index / 4, 3)}.example.test`;
  const name = `${given} ${family}`;
  return {
    email,
    emailKey: email,
    name,
    externalId: `m${index}`,
    postalCode: null,
    emailVerified: true,
    passwordHash: 'none',
  };
}

/** They joined over three years, each has an event, and every app had sign-ins on each of the last 30 days. */
async function fill(data: FoyerData): Promise<{ cookie: string; userId: string }> {
  const admin = await onInstallation(data, async (deps) => {
    const { store, clock } = deps;
    for (let first = WITH_APPS.users; first < USERS; first += BATCH_SIZE)
      await store.manyUsers.addAll(
        Array.from({ length: BATCH_SIZE }, (_, offset) => [randomId(), memberAt(first + offset)]),
        Math.round(clock.now() - 1100 * DAY * (1 - first / USERS)),
      );
    const today = Math.floor(clock.now() / DAY);
    for (const [rank, { applicationId }] of data.consoles.entries())
      await store.activity.addCounts(
        Array.from({ length: 30 }, (_, back) => ({
          applicationId,
          day: today - back,
          metric: 'signIns',
          count: rank + 1,
          expiresAt: clock.now() + DAY,
        })),
      );
    const user = (await store.users.findByEmail(data.users[0]?.email ?? '')) as User;
    await store.users.update(user.id, { adminRole: 'admin' });
    const how = { remembered: true, method: 'password', userAgent: '', address: '', replacing: undefined } as const;
    return { cookie: `foyer_session=${(await startSession(deps, user, how)).id}`, userId: user.id };
  });
  const database = await openDatabase(readSettings({ data: data.data, databaseUrl: data.databaseUrl }));
  await sql`insert into audit_events (id, at, event, user_id)
    select id, ${sql.raw(String(Date.now()))} - (${sql.raw(String(Date.now()))} - created_at) / 20, 'signed-up', id from users`.execute(
    database.sql,
  );
  // As PostgreSQL does by itself within minutes.
  if (data.databaseUrl) await sql`vacuum analyze`.execute(database.sql);
  await database.close();
  return admin;
}

function pagesOf({ consoles }: FoyerData, userId: string): Record<string, [path: string, marker: string]> {
  const { name, email } = memberAt(765_432);
  const search = (text: string, marker: string): [string, string] => [
    `/admin/users?search=${encodeURIComponent(text)}`,
    marker,
  ];
  return {
    Overview: ['/admin', 'App 1999'],
    'Newest users': ['/admin/users', 'Older users'],
    'A whole address': search(email.toUpperCase(), '1 match'),
    'A whole name': search(name.split(' ').reverse().join(', '), email),
    'Two letters': search('ka', 'The first 30'),
    'A domain': search('@mail.example', 'The first 30'),
    'An account id': search('m765432', email),
    'Common words, no match': search('an be ca zz', 'Nobody matches'),
    'One user': [`/admin/users/${userId}`, 'Connected apps'],
    Apps: ['/admin/apps', 'App '],
    'An app, searched': ['/admin/apps?search=1999', 'App 1999'],
    'One app': [`/admin/apps/${consoles[0]?.applicationId}`, 'App 0'],
    Reviews: ['/admin/reviews', 'Reviews'],
    'Scopes and APIs': ['/admin/scopes', 'orders:read'],
    Keys: ['/admin/keys', 'Keys'],
    'Audit record': ['/admin/audit', 'Audit'],
    'Audit record, one user': [`/admin/audit?user=${userId}`, 'Audit'],
    'Audit record, rare event': ['/admin/audit?event=secret-shown', 'Audit'],
  };
}

async function measure(engine: string, databaseUrl?: string): Promise<void> {
  const data = await makeData(WITH_APPS, databaseUrl);
  const { cookie, userId } = await fill(data);
  await withServers({ foyer: () => startFoyer(data) }, async ({ foyer }) => {
    const lines: Record<string, string> = {};
    for (const [name, [path, marker]] of Object.entries(pagesOf(data, userId))) {
      const times: number[] = [];
      for (let sample = 0; sample < SAMPLES; sample++) {
        const began = performance.now();
        expectAnswer(await send(foyer.port, { path, headers: { cookie } }), 200, marker);
        times.push(performance.now() - began);
      }
      lines[name] = `${atMost(percentile(times, 0.5), TARGET_MS)}, first ${rounded(times[0] ?? 0)}`;
    }
    report(`The operator's pages with a million users, on ${engine}, in ms`, lines);
  });
}

export async function benchOperatorPages(): Promise<void> {
  await measure('SQLite');
  const postgres = await startPostgres({ fsync: 'on' });
  await measure('PostgreSQL', postgres.url).finally(postgres.remove);
}
