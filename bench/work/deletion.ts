import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { json } from 'node:stream/consumers';
import { sql } from 'kysely';
import { startPostgres } from '../../scripts/postgres-server.js';
import { openDatabase } from '../../src/operator/installation/open.js';
import { readSettings } from '../../src/server/settings/settings.js';
import type { Sql } from '../../src/store/tables.js';
import { logIn } from '../contenders/contender.js';
import { startFoyer } from '../contenders/foyer.js';
import { type FoyerData, makeData } from '../contenders/foyer-data.js';
import { ADMIN_KEY, appAt } from '../contenders/population.js';
import { type Answer, bearerHeader, type Call, expectAnswer, send } from '../rig/calls.js';
import { chosenEngines, MANY_USERS } from '../rig/choices.js';
import { describeSpeed, report, rounded } from '../rig/figures.js';
import { cycle, timeFlow } from '../rig/load.js';
import { withServers } from '../rig/servers.js';

const OTHERS = { users: 20_000, apps: 2000 };
const PACE = { connections: 4, seconds: 10 };

async function onDatabase<Result>(data: FoyerData, work: (database: Sql) => Promise<Result>): Promise<Result> {
  const database = await openDatabase(readSettings({ data: data.data, databaseUrl: data.databaseUrl }));
  const run = (): Promise<Result> => database.sql.transaction().execute(work);
  return (database.unhurried?.(run) ?? run()).finally(() => database.close());
}

function addCrowd(data: FoyerData, applicationId: string): Promise<void> {
  const id = data.databaseUrl ? sql`md5(random()::text)` : sql`lower(hex(randomblob(16)))`;
  return onDatabase(data, async (database) => {
    await sql`insert into users (id, email_verified, created_at)
      with recursive counted(n) as (select 1 union all select n + 1 from counted where n < ${sql.lit(MANY_USERS)})
      select ${id} as id, 0, 0 from counted order by 1`.execute(database);
    await sql`insert into authorizations (id, user_id, application_id, scope, created_at, user_key)
      select ${id}, id, ${applicationId}, 'profile', 0, ${id} from users where created_at = 0`.execute(database);
    // As PostgreSQL does by itself within minutes.
    if (data.databaseUrl) await sql`analyze`.execute(database);
  });
}

async function measure(engine: string, databaseUrl?: string): Promise<void> {
  const data = await makeData(OTHERS, databaseUrl);
  const applicationId = data.consoles[0]?.applicationId ?? '';
  await addCrowd(data, applicationId);

  const told = new Set<string>();
  const receiver = createServer(async (request, response) => {
    const { data: about } = (await json(request).catch(() => ({}))) as { data?: { account_id: string } };
    if (about) told.add(about.account_id);
    response.end();
  }).listen(0, '127.0.0.1');

  const lines = await withServers(
    { foyer: () => startFoyer({ ...data, flags: ['--admin-key', ADMIN_KEY] }) },
    async ({ foyer }) => {
      const admin = (call: Call): Promise<Answer> => send(foyer.port, { ...call, headers: bearerHeader(ADMIN_KEY) });
      const url = `http://127.0.0.1:${(receiver.address() as AddressInfo).port}`;
      expectAnswer(await admin({ path: '/admin/v1/notice-endpoints', json: { url } }), 201, '');
      const nextUser = cycle(foyer.users.filter(({ clientId }) => clientId !== appAt(0).clientId));
      const login = (): Promise<void> => logIn(foyer, nextUser());
      await timeFlow(foyer, login, PACE);
      const before = await timeFlow(foyer, login, PACE);

      const began = performance.now();
      let answer: Answer | undefined;
      const deleting = admin({ path: `/admin/v1/applications/${applicationId}`, method: 'DELETE' }).then((given) => {
        answer = given;
      });
      const meanwhile = await timeFlow(foyer, login, { ...PACE, isOver: () => answer !== undefined });
      await deleting;
      expectAnswer(answer as Answer, 204, '');
      return {
        Seconds: rounded((performance.now() - began) / 1000),
        'Logins before': describeSpeed(before),
        'Logins meanwhile': describeSpeed(meanwhile),
      };
    },
  ).finally(() => receiver.close());

  const delivered = told.size;
  const waiting = await onDatabase(data, (database) =>
    database.selectFrom('notices').select('account_id').where('state', '=', 'pending').execute(),
  );
  for (const row of waiting) told.add(row.account_id ?? '');
  const users = MANY_USERS + OTHERS.users / OTHERS.apps;
  if (told.size !== users) throw new Error(`${told.size} of ${users} users have a notice.`);
  report(`Deleting an application with ${rounded(MANY_USERS)} users, on ${engine}`, {
    ...lines,
    Notices: `${rounded(delivered)} delivered, and the rest queued`,
  });
}

export async function benchDeletion(): Promise<void> {
  if (chosenEngines().includes('sqlite')) await measure('SQLite');
  if (!chosenEngines().includes('postgres')) return;
  const postgres = await startPostgres({ fsync: 'on' });
  await measure('PostgreSQL', postgres.url).finally(postgres.remove);
}
