// The rights that a running Foyer needs on its tables.
import type { Tables } from '../tables.js';
import type { Lease } from './route.js';

/** The schema may hold others' tables too. As a record, this does not compile while one of Foyer's is left out. */
const TABLES: Record<keyof Tables, true> = {
  admin_keys: true,
  apis: true,
  applications: true,
  audit_events: true,
  authenticators: true,
  authorizations: true,
  client_logins: true,
  clients: true,
  codes: true,
  companies: true,
  company_members: true,
  daily_counts: true,
  device_pairs: true,
  ended_links: true,
  failed_requests: true,
  former_users: true,
  identities: true,
  imports: true,
  installation: true,
  keys: true,
  links: true,
  login_requests: true,
  logos: true,
  notice_endpoints: true,
  notices: true,
  outbox: true,
  passkeys: true,
  recovery_codes: true,
  providers: true,
  registrations: true,
  reviews: true,
  revoked_grants: true,
  rotations: true,
  scopes: true,
  seed_records: true,
  sessions: true,
  signing_keys: true,
  spent_challenges: true,
  suspended_hosts: true,
  throttles: true,
  users: true,
};

const MISSING_RIGHTS = `
  select
    string_agg(distinct privilege, ', ' order by privilege) as "rights",
    string_agg(distinct format('%I.%I', nspname, relname), ', ') as "tables",
    quote_ident(current_user) as "role"
  from pg_class join pg_namespace on pg_namespace.oid = relnamespace,
    unnest(array['SELECT', 'INSERT', 'UPDATE', 'DELETE']) as privilege
  where nspname = $1 and relname = any($2) and not has_table_privilege(pg_class.oid, privilege)`;

/** The statement that would give this role what it lacks, if it lacks anything. */
export async function missingGrantIn(lease: Lease, schema: string): Promise<string | undefined> {
  const { rows } = await lease.query<Record<string, string | null>>(MISSING_RIGHTS, [schema, Object.keys(TABLES)]);
  const { rights, tables, role } = rows[0] ?? {};
  return rights ? `GRANT ${rights} ON ${tables} TO ${role};` : undefined;
}
