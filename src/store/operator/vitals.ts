import { sql } from 'kysely';
import type { Database } from '../database.js';
import type { WrappedKey } from './installation.js';

/** What `foyer doctor` asks of a database in any format, without migrating it. */
export interface Vitals {
  format: number;
  backedUpAt: number | undefined;
  isCopiedAway: boolean;
  keys: WrappedKey[];
  /** The newest security event's. */
  lastEventAt: number | undefined;
  /** Mails that have been tried more than once. */
  stuckMails: number;
  providers: number;
  /** Whether an admin key may answer login requests. */
  hasHandOffKey: boolean;
}

type Row = Record<string, unknown>;

export async function readVitals(rowsOf: (statement: string) => Promise<Row[]> | Row[]): Promise<Vitals> {
  const [installation] = await rowsOf('select * from installation');
  const [rest] = await rowsOf(
    'select (select max(at) from audit_events) as last_event_at, (select count(*) from outbox where attempts > 1) as stuck',
  );
  const [doors] =
    Number(installation?.format) < 2
      ? []
      : await rowsOf(
          "select (select count(*) from providers) as providers, (select count(*) from admin_keys where rights like '%login-requests:write%') as keys",
        );
  const keys = await rowsOf('select id, purpose, wrapped, created_at as "createdAt" from keys order by id');
  return {
    format: Number(installation?.format),
    backedUpAt: Number(installation?.backed_up_at) || undefined,
    isCopiedAway: Boolean(installation?.copied_away_at),
    keys: keys as unknown as WrappedKey[],
    lastEventAt: Number(rest?.last_event_at) || undefined,
    stuckMails: Number(rest?.stuck),
    providers: Number(doors?.providers ?? 0),
    hasHandOffKey: Number(doors?.keys) > 0,
  };
}

export function vitalsOf(database: Database): Promise<Vitals> {
  return readVitals(async (statement) => (await sql.raw<Row>(statement).execute(database.sql)).rows);
}
