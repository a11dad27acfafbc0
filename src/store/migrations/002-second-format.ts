import { sql as raw } from 'kysely';
import type { Sql } from '../tables.js';

const statements: string[] = [
  'alter table installation add column copied_away_at bigint',
  'alter table installation add column backed_up_at bigint',

  // All start at 0, so what was under way before the upgrade can be finished after it.
  'alter table users add column access_generation integer not null default 0',
  'alter table codes add column access_generation integer not null default 0',
  'alter table device_pairs add column access_generation integer not null default 0',
  'alter table sessions add column passkey_id text',

  'alter table revoked_grants add column revoked_at bigint',
  'create index revoked_grants_by_time on revoked_grants (revoked_at)',
  'alter table authorizations add column old_revocations text',
  'alter table authorizations add column tokens_ended_until bigint',
];

export async function upgradeToSecondFormat(sql: Sql): Promise<void> {
  for (const statement of statements) await raw.raw(statement).execute(sql);
}
