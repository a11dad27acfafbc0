import { type RawBuilder, sql } from 'kysely';
import type { Term } from '../accounts/user-search.js';
import { AggregateStore } from '../aggregate.js';
import { holds } from '../engines.js';
import { type Application, applicationColumns, toApplication } from './applications.js';
import type { Position } from './reviews.js';

const ORDINARY = 'self_registered is null';
const SELF_REGISTERED = 'self_registered is not null';

/** Spelled as in the indexes, which a parameter would not match. */
const conditions = {
  all: '1 = 1',
  ordinary: ORDINARY,
  'self-registered': SELF_REGISTERED,
  verified: 'verified = 1',
  suspended: 'suspended_at is not null',
} as const;

export type AppFilter = keyof typeof conditions;

export interface ListedApplication extends Application {
  createdAt: number;
  /** Of one that registered itself. */
  hosts: string[];
}

/** There may be very many of these, so all that they are found by is in their own row. */
function findsSelfRegistered({ typed, plain }: Term): RawBuilder<boolean> {
  return sql`(${holds('name_key', plain || typed)} or ${holds('hosts_key', typed)})`;
}

/** With scalar subqueries, which PostgreSQL does not turn into scans of their tables. */
function findsOrdinary({ typed, plain }: Term): RawBuilder<boolean> {
  const names = ['name_key', '(select name_key from companies where companies.id = applications.company_id)'];
  const tests = names.map((name) => holds(name, plain || typed));
  if (typed.includes('.'))
    tests.push(
      sql`(select count(*) from clients where application_id = applications.id and ${holds('lower(settings)', typed)}) > 0`,
    );
  return sql`(${sql.join(tests, sql` or `)})`;
}

interface Wanted {
  filter: AppFilter;
  terms: Term[];
  id?: string;
}

export class AppSearchStore extends AggregateStore {
  /** The one with the id, or without an id those that have every one of `terms`. Newest first. */
  async find({ filter, terms, id }: Wanted, limit: number, before?: Position): Promise<ListedApplication[]> {
    const newest = (kind: string, finds: (term: Term) => RawBuilder<boolean>): RawBuilder<unknown> => {
      const tests = [sql.raw(kind), sql.raw(conditions[filter]), ...(id ? [sql`id = ${id}`] : terms.map(finds))];
      if (before) tests.push(sql`(created_at, id) < (${before.time}, ${before.id})`);
      return sql`select id from (
        select id from applications where ${sql.join(tests, sql` and `)} order by created_at desc, id desc limit ${limit}
      ) as newest`;
    };
    const parts = [
      ...(filter === 'self-registered' ? [] : [newest(ORDINARY, findsOrdinary)]),
      ...(filter === 'ordinary' ? [] : [newest(SELF_REGISTERED, findsSelfRegistered)]),
    ];
    const rows = await this.sql
      .selectFrom('applications')
      .innerJoin('companies', 'companies.id', 'applications.company_id')
      .select([...applicationColumns, 'applications.created_at', 'hosts_key'])
      .where(sql<boolean>`applications.id in (${sql.join(parts, sql` union all `)})`)
      .orderBy('applications.created_at', 'desc')
      .orderBy('applications.id', 'desc')
      .limit(limit)
      .execute();
    return rows.map((row) => ({
      ...toApplication(row),
      createdAt: row.created_at,
      hosts: row.hosts_key?.split(' ') ?? [],
    }));
  }

  /** How many users have allowed it, counted as far as `most`. */
  async countUsers(applicationId: string, most: number): Promise<number> {
    const some = this.sql
      .selectFrom('authorizations')
      .select('application_id')
      .where('application_id', '=', applicationId)
      .limit(most);
    const { total } = await this.sql
      .selectFrom(some.as('allowed'))
      .select(({ fn }) => fn.countAll().as('total'))
      .executeTakeFirstOrThrow();
    return Number(total);
  }
}
