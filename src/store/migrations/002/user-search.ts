import { sql as raw } from 'kysely';
import { nameKeysOf } from '../../accounts/name-keys.js';
import { byBytes, domainOf, isSqlite } from '../../engines.js';
import type { Sql } from '../../tables.js';

const BATCH_SIZE = 2000;

export async function addUserSearch(sql: Sql): Promise<void> {
  const run = (statement: string): Promise<unknown> => raw.raw(statement).execute(sql);
  for (const column of ['name_key', 'surname_key']) await run(`alter table users add column ${column} text`);
  await fillNameKeys(sql);
  await run('create index users_by_time on users (created_at, id)');
  await run(`create index users_by_domain on users ((${byBytes(sql, domainOf(sql))}))`);
  // On SQLite, the indexes that these have are in the order of their bytes already.
  const indexed = isSqlite(sql) ? [] : ['email_key', 'shared_email_key', 'username_key'];
  for (const column of ['name_key', 'surname_key', ...indexed])
    await run(
      `create index users_by_start_of_${column} on users (${byBytes(sql, column)}) where ${column} is not null`,
    );
}

async function fillNameKeys(sql: Sql): Promise<void> {
  for (let after: string | undefined = ''; after !== undefined; ) {
    const page = sql.selectFrom('users').select(['id', 'name']).orderBy('id').limit(BATCH_SIZE);
    const users: { id: string; name: string | null }[] = await page.where('id', '>', after).execute();
    const keys = users.map(({ id, name }) => raw`(${raw.join([id, ...Object.values(nameKeysOf(name))])})`);
    if (keys.length > 0)
      await raw`update users set name_key = given.column2, surname_key = given.column3
        from (values ${raw.join(keys)}) as given where users.id = given.column1`.execute(sql);
    after = users.at(-1)?.id;
  }
}
