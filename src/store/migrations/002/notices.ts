export const noticeStatements: string[] = [
  `create table notice_endpoints (
    id text primary key,
    application_id text unique references applications (id) on delete cascade,
    url text not null,
    sealed_secret text not null,
    sealed_old_secret text,
    old_secret_expires_at bigint,
    failing_since bigint,
    off_at bigint,
    off_cause text,
    created_at bigint not null
  )`,

  // No foreign keys: a notice outlives the account that it is about, and one for a recipient that has gone is dropped.
  `create table notices (
    id text primary key,
    recipient text not null,
    type text not null,
    user_id text,
    account_id text,
    application_id text,
    sid text,
    created_at bigint not null,
    state text not null,
    queued_at bigint not null,
    attempts integer not null,
    due_at bigint,
    tried_at bigint,
    outcome text,
    expires_at bigint not null
  )`,
  'create index due_notices on notices (recipient, due_at, id) where due_at is not null',
  'create index notices_by_recipient on notices (recipient, state, id)',
  'create index notices_by_expiry on notices (expires_at)',

  'alter table sessions add column first_id_hash text',
  'alter table codes add column sid text',
  // No foreign key to the client, whose deletion would then be one statement over all its users. Their next logout tidies up.
  `create table client_logins (
    authorization_id text not null references authorizations (id) on delete cascade,
    client_ref text not null,
    sids text not null,
    primary key (authorization_id, client_ref)
  )`,
];
