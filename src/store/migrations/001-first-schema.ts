import { sql as raw, SqliteAdapter } from 'kysely';
import type { Sql } from '../tables.js';

// Every foreign key that is followed on delete leads an index, so that removing a user or an app scans no table.
const statements: string[] = [
  `create table keys (
    id integer primary key,
    purpose text not null,
    wrapped text not null,
    created_at bigint not null
  )`,

  `create table users (
    id text primary key,
    email text not null,
    email_key text not null unique,
    external_id text unique,
    name text not null,
    postal_code text,
    password_hash text not null,
    email_verified smallint not null,
    console_allowed smallint not null default 0,
    disabled_at bigint,
    created_at bigint not null
  )`,

  `create table sessions (
    id_hash text primary key,
    user_id text not null references users (id) on delete cascade,
    remembered smallint not null,
    method text not null,
    user_agent text not null,
    address text not null,
    signed_in_at bigint not null,
    expires_at bigint not null
  )`,
  'create index sessions_by_user on sessions (user_id)',
  'create index sessions_by_expiry on sessions (expires_at)',

  `create table throttles (
    key_hash text primary key,
    count integer not null,
    last_at bigint not null,
    expires_at bigint not null
  )`,
  'create index throttles_by_expiry on throttles (expires_at)',

  `create table scopes (
    name text primary key,
    description text not null,
    subject text not null
  )`,

  `create table companies (
    id text primary key,
    name text not null,
    created_at bigint not null
  )`,

  `create table company_members (
    company_id text not null references companies (id) on delete cascade,
    user_id text not null references users (id) on delete cascade,
    primary key (company_id, user_id)
  )`,
  'create index company_members_by_user on company_members (user_id)',

  `create table applications (
    id text primary key,
    company_id text not null references companies (id) on delete cascade,
    name text not null,
    description text not null,
    privacy_url text not null,
    scope text not null,
    logo text,
    suspended_at bigint,
    created_at bigint not null
  )`,
  'create index applications_by_company on applications (company_id)',

  `create table clients (
    id text not null unique,
    ref text primary key,
    application_id text not null references applications (id) on delete cascade,
    settings text not null,
    sealed_secret text,
    sealed_old_secret text,
    old_secret_expires_at bigint,
    old_secret_used_at bigint,
    created_at bigint not null
  )`,
  'create index clients_by_application on clients (application_id)',

  `create table authorizations (
    id text primary key,
    user_id text not null references users (id) on delete cascade,
    application_id text not null references applications (id) on delete cascade,
    scope text not null,
    created_at bigint not null,
    unique (user_id, application_id)
  )`,
  'create index authorizations_by_application on authorizations (application_id)',

  `create table revoked_grants (
    authorization_id text not null references authorizations (id) on delete cascade,
    id text not null,
    primary key (authorization_id, id)
  )`,

  // No foreign keys: a code is short-lived, and its exchange checks that the grant still stands.
  `create table codes (
    code_hash text primary key,
    client_ref text not null,
    authorization_id text not null,
    grant_id text not null,
    scope text not null,
    signed_in_at bigint not null,
    method text not null,
    nonce text,
    redirect_uri text not null,
    from_popup smallint not null,
    challenge text,
    challenge_method text,
    needs_secret smallint not null,
    expires_at bigint not null,
    spent_at bigint
  )`,
  'create index codes_by_expiry on codes (expires_at)',

  `create table device_pairs (
    device_code_hash text primary key,
    user_code_hash text not null unique,
    network_hash text not null,
    client_ref text not null,
    scope text not null,
    optional_scope text not null,
    status text not null,
    authorization_id text,
    grant_id text,
    signed_in_at bigint,
    method text,
    polled_at bigint not null,
    expires_at bigint not null
  )`,
  'create index device_pairs_by_expiry on device_pairs (expires_at)',
  'create index device_pairs_by_network on device_pairs (network_hash, expires_at)',

  `create table signing_keys (
    generation integer primary key,
    id text not null unique,
    public_key text not null,
    sealed_private_key text not null,
    created_at bigint not null
  )`,

  `create table links (
    token_hash text primary key,
    user_id text references users (id) on delete cascade,
    sealed text not null,
    expires_at bigint not null
  )`,
  'create index links_by_user on links (user_id)',
  'create index links_by_expiry on links (expires_at)',

  `create table outbox (
    id text primary key,
    sealed text not null,
    attempts integer not null,
    due_at bigint not null
  )`,
  'create index outbox_by_due_time on outbox (due_at)',

  // Apart from the application, so that the row behind every token check stays small.
  `create table logos (
    application_id text primary key references applications (id) on delete cascade,
    png_base64 text not null
  )`,

  `create table daily_counts (
    application_id text not null references applications (id) on delete cascade,
    day integer not null,
    metric text not null,
    count integer not null,
    expires_at bigint not null,
    primary key (application_id, day, metric)
  )`,
  'create index daily_counts_by_expiry on daily_counts (expires_at)',

  `create table failed_requests (
    application_id text primary key references applications (id) on delete cascade,
    latest text not null
  )`,

  `create table rotations (
    authorization_id text not null references authorizations (id) on delete cascade,
    grant_id text not null,
    generation integer not null,
    rotated_at bigint not null,
    expires_at bigint not null,
    primary key (authorization_id, grant_id)
  )`,
  'create index rotations_by_expiry on rotations (expires_at)',

  `create table authenticators (
    user_id text primary key references users (id) on delete cascade,
    sealed_secret text not null,
    last_step bigint not null
  )`,

  `create table recovery_codes (
    user_id text not null references authenticators (user_id) on delete cascade,
    code_hash text not null,
    primary key (user_id, code_hash)
  )`,

  `create table passkeys (
    id text primary key,
    user_id text not null references users (id) on delete cascade,
    name text not null,
    public_key text not null,
    counter bigint not null,
    created_at bigint not null,
    used_at bigint
  )`,
  'create index passkeys_by_user on passkeys (user_id)',

  `create table spent_challenges (
    id text primary key,
    expires_at bigint not null
  )`,
  'create index spent_challenges_by_expiry on spent_challenges (expires_at)',

  // No foreign key: the record of a deleted user stays until its time is up.
  `create table audit_events (
    id text primary key,
    at bigint not null,
    event text not null,
    user_id text,
    subject text,
    address text
  )`,
  'create index audit_events_by_time on audit_events (at)',
  'create index audit_events_by_user on audit_events (user_id, at)',

  // No foreign key: a record outlives what it seeded, which is how a deletion is remembered.
  `create table seed_records (
    key_hash text primary key,
    entity_id text not null,
    fingerprints text not null
  )`,
];

/** SQLite can keep a table in the order of its key, which saves each lookup a second search. It suits small rows. */
const KEPT_BY_KEY =
  /^create table (users|sessions|scopes|companies|applications|clients|authorizations|revoked_grants|daily_counts) /;

export async function createFirstSchema(sql: Sql): Promise<void> {
  const isSqlite = sql.getExecutor().adapter instanceof SqliteAdapter;
  for (const statement of statements)
    await raw.raw(isSqlite && KEPT_BY_KEY.test(statement) ? `${statement} without rowid` : statement).execute(sql);
}
