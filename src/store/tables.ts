import type { Generated, Kysely } from 'kysely';

// Times are milliseconds since the epoch and switches are 0 or 1, which SQLite and PostgreSQL both keep exactly.
// A column named `scope` holds scope names with a space between them, and so do `amr` its values and `apis` ids.

export type Switch = 0 | 1;

/** In the order of their numbers in a token, so a new one goes at the end. */
export const signInMethods = ['password', 'passwordAndCode', 'passkey', 'handOff', 'provider', 'link'] as const;
export type SignInMethod = (typeof signInMethods)[number];

export const adminRoles = ['admin', 'support'] as const;
export type AdminRole = (typeof adminRoles)[number];

// Why something ended, as far as its application may know. No more than that is stored.
/** All of a link: by its user, with its account, or by anyone or anything else. */
export type LinkEnd = 'removed' | 'deleted' | 'revoked';
/** One login. In the order of their numbers in `old_revocations`, so a new one goes at the end. */
export const grantEnds = ['revoked', 'loggedOut', 'reused', 'replayed'] as const;
export type GrantEnd = (typeof grantEnds)[number];
export type ExpiryCause = 'idle' | 'tooOld';

export interface Tables {
  installation: {
    id: 1;
    format: number;
    id_prefix: string;
    copied_away_at: number | null;
    backed_up_at: number | null;
  };
  keys: { id: number; purpose: string; wrapped: string; created_at: number };
  users: {
    id: string;
    email: string | null;
    /** Set where the address is how the account signs in, and so is its alone. Otherwise the next one is. */
    email_key: string | null;
    shared_email_key: string | null;
    external_id: string | null;
    name: string | null;
    name_key: string | null;
    surname_key: string | null;
    username: string | null;
    username_key: string | null;
    /** As JSON: the given name, the family name and the picture. */
    extra_profile: string | null;
    language: string | null;
    terms_accepted_at: number | null;
    claims: string | null;
    postal_code: string | null;
    password_hash: string | null;
    /** Set while the password is the one that was imported. */
    import_mark: string | null;
    email_verified: Switch;
    console_allowed: Generated<Switch>;
    admin_role: AdminRole | null;
    access_generation: Generated<number>;
    disabled_at: number | null;
    created_at: number;
  };
  former_users: { key_hash: string };
  sessions: {
    id_hash: string;
    first_id_hash: string | null;
    user_id: string;
    remembered: Switch;
    method: SignInMethod;
    credential: string | null;
    amr: string | null;
    started_at: number | null;
    user_agent: string;
    address: string;
    signed_in_at: number;
    expires_at: number;
  };
  throttles: {
    key_hash: string;
    /** These two are set where the count is against one account, so that the operator can see and lift it. */
    owner: string | null;
    name: string | null;
    count: number;
    last_at: number;
    expires_at: number;
  };
  scopes: {
    name: string;
    description: string;
    subject: 'user' | 'client';
    claims: string | null;
    descriptions: string | null;
  };
  companies: { id: string; name: string; name_key: string | null; created_at: number };
  company_members: { company_id: string; user_id: string };
  applications: {
    id: string;
    company_id: string;
    name: string;
    description: string;
    privacy_url: string;
    scope: string;
    logo: string | null;
    self_registered: 'document' | 'request' | null;
    consent_note: string | null;
    /** A JSON list, and null where everyone may use it. */
    allowed_groups: string | null;
    first_party: Generated<Switch>;
    verified: Generated<Switch>;
    seeded: Generated<Switch>;
    rate: number | null;
    /** These two are what a search reads. The second repeats the hosts of its registration, if it has one. */
    name_key: string | null;
    hosts_key: string | null;
    suspended_at: number | null;
    deleted_at: number | null;
    created_at: number;
  };
  clients: {
    id: string;
    ref: string;
    application_id: string;
    settings: string;
    sealed_secret: string | null;
    sealed_old_secret: string | null;
    old_secret_expires_at: number | null;
    old_secret_used_at: number | null;
    created_at: number;
  };
  authorizations: {
    id: string;
    user_id: string;
    application_id: string;
    scope: string;
    apis: string | null;
    /** Those that the application last asked for as optional. */
    optional_scope: string | null;
    /** When the user last took a scope back. */
    withdrawn_at: number | null;
    /** In days since the epoch. */
    used_day: number | null;
    /** The last refresh that was refused for its token's age. */
    expiry_cause: ExpiryCause | null;
    expiry_seen_at: number | null;
    /** What a developer's look-up finds it by. */
    user_key: string | null;
    old_revocations: string | null;
    tokens_ended_until: number | null;
    created_at: number;
  };
  revoked_grants: { id: string; authorization_id: string; revoked_at: number | null; cause: GrantEnd | null };
  ended_links: {
    authorization_id: string;
    application_id: string;
    user_key: string;
    cause: LinkEnd;
    made_at: number;
    used_day: number | null;
    ended_at: number;
    expires_at: number;
  };
  codes: {
    code_hash: string;
    client_ref: string;
    authorization_id: string;
    grant_id: string;
    scope: string;
    signed_in_at: number;
    method: SignInMethod;
    amr: string | null;
    apis: string | null;
    key_thumbprint: string | null;
    nonce: string | null;
    sid: string | null;
    redirect_uri: string;
    from_popup: Switch;
    challenge: string | null;
    challenge_method: 'S256' | 'plain' | null;
    needs_secret: Switch;
    access_generation: Generated<number>;
    expires_at: number;
    spent_at: number | null;
  };
  device_pairs: {
    device_code_hash: string;
    user_code_hash: string;
    network_hash: string;
    client_ref: string;
    scope: string;
    optional_scope: string;
    apis: string | null;
    status: 'pending' | 'allowed' | 'denied' | 'spent';
    authorization_id: string | null;
    grant_id: string | null;
    signed_in_at: number | null;
    method: SignInMethod | null;
    amr: string | null;
    access_generation: Generated<number>;
    polled_at: number;
    expires_at: number;
  };
  signing_keys: { generation: number; id: string; public_key: string; sealed_private_key: string; created_at: number };
  links: { token_hash: string; user_id: string | null; sealed: string; expires_at: number };
  outbox: { id: string; sealed: string; attempts: number; due_at: number };
  logos: { application_id: string; png_base64: string };
  daily_counts: { application_id: string; day: number; metric: string; count: number; expires_at: number };
  failed_requests: { application_id: string; latest: string };
  rotations: {
    authorization_id: string;
    grant_id: string;
    generation: number;
    rotated_at: number;
    used_at: number | null;
    expires_at: number;
  };
  authenticators: { user_id: string; sealed_secret: string; last_step: number };
  recovery_codes: { user_id: string; code_hash: string };
  passkeys: {
    id: string;
    user_id: string;
    name: string;
    public_key: string;
    counter: number;
    created_at: number;
    used_at: number | null;
  };
  spent_challenges: { id: string; expires_at: number };
  audit_events: {
    id: string;
    at: number;
    event: string;
    user_id: string | null;
    subject: string | null;
    address: string | null;
    actor: string | null;
  };
  login_requests: {
    id_hash: string;
    network_hash: string;
    sealed: string;
    answer: string | null;
    spent_at: number | null;
    expires_at: number;
  };
  identities: { issuer: string; subject: string; user_id: string; has_account_id: Switch; created_at: number };
  apis: { id: string; url_key: string; settings: string };
  registrations: {
    application_id: string;
    /** With spaces between them. */
    hosts: string;
    /** Where it came from, until a user allows it. */
    network_hash: string | null;
    details: string;
    expires_at: number;
  };
  suspended_hosts: { host: string; suspended_at: number };
  admin_keys: {
    id: string;
    name: string;
    key_hash: string;
    rights: string;
    created_at: number;
    expires_at: number | null;
    used_at: number | null;
  };
  imports: {
    user_id: string;
    id: string;
    sealed: string;
    next_step: string | null;
    seen_at: number;
    expires_at: number;
  };
  providers: { id: string; sealed: string; created_at: number };
  reviews: { application_id: string; status: string; details: string; asked_at: number };
  notice_endpoints: {
    id: string;
    application_id: string | null;
    url: string;
    sealed_secret: string;
    sealed_old_secret: string | null;
    old_secret_expires_at: number | null;
    failing_since: number | null;
    off_at: number | null;
    off_cause: 'gone' | 'failing' | null;
    created_at: number;
  };
  notices: {
    id: string;
    recipient: string;
    type: string;
    user_id: string | null;
    account_id: string | null;
    application_id: string | null;
    sid: string | null;
    created_at: number;
    state: 'pending' | 'delivered' | 'failed';
    queued_at: number;
    attempts: number;
    due_at: number | null;
    tried_at: number | null;
    outcome: string | null;
    expires_at: number;
  };
  client_logins: { authorization_id: string; client_ref: string; sids: string };
  seed_records: { key_hash: string; entity_id: string; fingerprints: string };
}

export type Sql = Kysely<Tables>;

export function toSwitch(value: boolean): Switch {
  return value ? 1 : 0;
}

export function splitScope(column: string): string[] {
  return column === '' ? [] : column.split(' ');
}

export function switchOrSame(value: boolean | undefined): Switch | undefined {
  return value === undefined ? undefined : toSwitch(value);
}
