import { sql as raw } from 'kysely';
import { isSqlite } from '../engines.js';
import type { Sql } from '../tables.js';
import { addAppSearch } from './002/app-search.js';
import { linkHistoryStatements } from './002/link-history.js';
import { noticeStatements } from './002/notices.js';
import { addUserSearch } from './002/user-search.js';

const statements: string[] = [
  'alter table installation add column copied_away_at bigint',
  'alter table installation add column backed_up_at bigint',

  // All start at 0, so what was under way before the upgrade can be finished after it.
  'alter table users add column access_generation integer not null default 0',
  'alter table codes add column access_generation integer not null default 0',
  'alter table device_pairs add column access_generation integer not null default 0',
  'alter table sessions add column credential text',

  'alter table revoked_grants add column revoked_at bigint',
  'create index revoked_grants_by_time on revoked_grants (revoked_at)',
  'alter table authorizations add column old_revocations text',
  'alter table authorizations add column tokens_ended_until bigint',

  // SQLite has done this in place since 3.53, so no table is rebuilt, and no cascade can fire.
  ...['email', 'email_key', 'name', 'password_hash'].map(
    (column) => `alter table users alter column ${column} drop not null`,
  ),
  'alter table users add column shared_email_key text',
  'create index users_by_shared_email on users (shared_email_key) where shared_email_key is not null',
  'alter table users add column claims text',
  'alter table scopes add column claims text',
  'alter table scopes add column descriptions text',
  'alter table sessions add column started_at bigint',
  ...['sessions', 'codes', 'device_pairs'].map((table) => `alter table ${table} add column amr text`),

  `create table login_requests (
    id_hash text primary key,
    network_hash text not null,
    sealed text not null,
    answer text,
    spent_at bigint,
    expires_at bigint not null
  )`,
  'create index login_requests_by_network on login_requests (network_hash, expires_at)',
  'create index login_requests_by_expiry on login_requests (expires_at)',

  `create table identities (
    issuer text not null,
    subject text not null,
    user_id text not null references users (id) on delete cascade,
    has_account_id integer not null,
    created_at bigint not null,
    primary key (issuer, subject),
    unique (user_id, issuer)
  )`,

  'alter table rotations add column used_at bigint',

  ...['consent_note', 'allowed_groups', 'self_registered'].map(
    (column) => `alter table applications add column ${column} text`,
  ),
  ...['first_party', 'verified', 'seeded'].map(
    (column) => `alter table applications add column ${column} integer not null default 0`,
  ),
  'update applications set seeded = 1 where id in (select entity_id from seed_records)',

  ...['username', 'username_key', 'extra_profile', 'language'].map(
    (column) => `alter table users add column ${column} text`,
  ),
  'alter table users add column terms_accepted_at bigint',
  'create unique index users_by_username on users (username_key) where username_key is not null',

  `create table apis (
    id text primary key,
    url_key text not null unique,
    settings text not null
  )`,
  ...['authorizations', 'codes', 'device_pairs'].map((table) => `alter table ${table} add column apis text`),
  'alter table codes add column key_thumbprint text',

  `create table registrations (
    application_id text primary key references applications (id) on delete cascade,
    hosts text not null,
    network_hash text,
    details text not null,
    expires_at bigint not null
  )`,
  'create index registrations_by_expiry on registrations (expires_at)',
  'create index unused_registrations on registrations (expires_at) where network_hash is not null',
  'create index unused_registrations_by_network on registrations (network_hash, expires_at) where network_hash is not null',
  'create index vouched_applications on applications (id) where verified + seeded + first_party > 0',
  'alter table applications add column deleted_at bigint',
  'create index applications_being_deleted on applications (deleted_at) where deleted_at is not null',
  'create table suspended_hosts (host text primary key, suspended_at bigint not null)',

  'alter table users add column admin_role text',
  'create index admins on users (id) where admin_role is not null',
  'alter table audit_events add column actor text',
  'create index audit_events_by_event on audit_events (event, at)',
  'create index audit_events_by_actor on audit_events (actor, at) where actor is not null',
  `create index audit_events_by_actor_and_event on audit_events ((actor || ' ' || event), at) where actor is not null`,
  `create index sign_ins_by_day on daily_counts (day, application_id, count) where metric = 'signIns'`,
  ...['owner', 'name'].map((column) => `alter table throttles add column ${column} text`),
  'create index throttles_by_owner on throttles (owner) where owner is not null',

  `create table admin_keys (
    id text primary key,
    name text not null unique,
    key_hash text not null unique,
    rights text not null,
    created_at bigint not null,
    expires_at bigint,
    used_at bigint
  )`,
  'create table providers (id text primary key, sealed text not null, created_at bigint not null)',

  'alter table users add column import_mark text',
  'create table former_users (key_hash text primary key)',
  `create table imports (
    user_id text primary key references users (id) on delete cascade,
    id text not null,
    sealed text not null,
    next_step text,
    seen_at bigint not null,
    expires_at bigint not null
  )`,

  'alter table applications add column rate integer',
  `create table reviews (
    application_id text primary key references applications (id) on delete cascade,
    status text not null,
    details text not null,
    asked_at bigint not null
  )`,
  'create index reviews_by_status on reviews (status, asked_at)',
];

export async function upgradeToSecondFormat(sql: Sql): Promise<void> {
  for (const statement of [...statements, ...noticeStatements, ...linkHistoryStatements])
    await raw.raw(statement).execute(sql);
  await dropInvisibleMarks(sql);
  await addUserSearch(sql);
  await addAppSearch(sql);
  // PostgreSQL guesses at a new column until a tenth of the rows have changed. It would take an empty table for one that stays so.
  if (!isSqlite(sql) && (await sql.selectFrom('users').select('id').limit(1).executeTakeFirst()))
    await raw`analyze users, authorizations, applications, audit_events`.execute(sql);
}

/** Where the plain address has an account of its own, the marked one stays as it is. */
async function dropInvisibleMarks(sql: Sql): Promise<void> {
  const isNotAscii = isSqlite(sql) ? raw<boolean>`email_key glob '*[^ -~]*'` : raw<boolean>`email_key ~ '[^ -~]'`;
  const users = await sql
    .selectFrom('users')
    .select(['id', 'email', 'email_key'])
    .$narrowType<{ email: string; email_key: string }>()
    .where(isNotAscii)
    .orderBy('email_verified', 'desc')
    .orderBy('created_at')
    .execute();
  for (const { id, email, email_key } of users) {
    const key = email_key
      .replace(/\p{Default_Ignorable_Code_Point}/gu, '')
      .trim()
      .normalize('NFKC');
    if (
      key === email_key ||
      (await sql.selectFrom('users').select('id').where('email_key', '=', key).executeTakeFirst())
    )
      continue;
    // The joiners are part of how some scripts are written.
    const shown = email.replace(/(?![\u200C\u200D])\p{Default_Ignorable_Code_Point}/gu, '').trim();
    await sql.updateTable('users').set({ email: shown, email_key: key }).where('id', '=', id).execute();
  }
}
