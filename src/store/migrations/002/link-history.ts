export const linkHistoryStatements: string[] = [
  'alter table authorizations add column optional_scope text',
  'alter table authorizations add column withdrawn_at bigint',
  'alter table authorizations add column used_day integer',

  'alter table authorizations add column expiry_cause text',
  'alter table authorizations add column expiry_seen_at bigint',
  'alter table revoked_grants add column cause text',

  // A migration has no keys, so the sweep fills this in. The index also finds the rows that still lack it.
  'alter table authorizations add column user_key text',
  'create index authorizations_by_user_key on authorizations (user_key)',

  // No foreign keys: a row outlives its account, and a lock on its application could deadlock with that one's deletion.
  `create table ended_links (
    authorization_id text primary key,
    application_id text not null,
    user_key text not null,
    cause text not null,
    made_at bigint not null,
    used_day integer,
    ended_at bigint not null,
    expires_at bigint not null
  )`,
  'create index ended_links_by_user_key on ended_links (user_key)',
  'create index ended_links_by_expiry on ended_links (expires_at)',
];
