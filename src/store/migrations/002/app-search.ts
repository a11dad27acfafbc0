import { sql as raw } from 'kysely';
import { titleKeyOf } from '../../accounts/name-keys.js';
import { isSqlite } from '../../engines.js';
import type { Sql } from '../../tables.js';

export async function addAppSearch(sql: Sql): Promise<void> {
  const run = (statement: string): Promise<unknown> => raw.raw(statement).execute(sql);
  await run('alter table applications add column hosts_key text');
  for (const table of ['applications', 'companies'] as const) {
    await run(`alter table ${table} add column name_key text`);
    for (const { id, name } of await sql.selectFrom(table).select(['id', 'name']).execute())
      await sql
        .updateTable(table)
        .set({ name_key: titleKeyOf(name) })
        .where('id', '=', id)
        .execute();
  }
  const addList = (name: string, condition: string, alsoHolding: string = ''): Promise<unknown> =>
    run(`create index ${name}_applications on applications (created_at, id${alsoHolding}) where ${condition}`);
  await addList('ordinary', 'self_registered is null');
  await addList('verified', 'verified = 1');
  await addList('suspended', 'suspended_at is not null');
  // A search then reads the index alone. PostgreSQL is quick without that, and would refuse a long entry.
  await addList(
    'self_registered',
    'self_registered is not null',
    isSqlite(sql) ? ', name_key, hosts_key, self_registered' : '',
  );
}
