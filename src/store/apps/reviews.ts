import { AggregateStore } from '../aggregate.js';
import { type Application, applicationColumns, toApplication } from './applications.js';

/** What a developer can ask of the operator, and so what the operator can give. */
export interface Wishes {
  verification: boolean;
  scopes: string[];
}

export interface Decision {
  at: number;
  granted: Wishes;
  message: string;
}

/** An application's latest request. */
export interface Review {
  applicationId: string;
  askedAt: number;
  /** A user's id. They may have left since. */
  askedBy: string;
  asked: Wishes;
  reason: string;
  /** Undefined while it waits. */
  decision?: Decision;
  /** What the request before this one was told. */
  earlierMessage?: string;
}

/** The last row of a page, in a list that is ordered by a time and then by an id. */
export interface Position {
  time: number;
  id: string;
}

export interface ListedReview {
  application: Application;
  review: Review;
}

function toReview(row: { application_id: string; asked_at: number; details: string }): Review {
  return { ...JSON.parse(row.details), applicationId: row.application_id, askedAt: row.asked_at };
}

export class ReviewStore extends AggregateStore {
  async find(applicationId: string): Promise<Review | undefined> {
    const row = await this.sql
      .selectFrom('reviews')
      .selectAll()
      .where('application_id', '=', applicationId)
      .executeTakeFirst();
    return row && toReview(row);
  }

  async save({ applicationId, askedAt, ...details }: Review): Promise<void> {
    const editable = {
      status: details.decision ? 'decided' : 'waiting',
      details: JSON.stringify(details),
      asked_at: askedAt,
    };
    await this.sql
      .insertInto('reviews')
      .values({ application_id: applicationId, ...editable })
      .onConflict((conflict) => conflict.column('application_id').doUpdateSet(editable))
      .execute();
  }

  async remove(applicationId: string): Promise<void> {
    await this.sql.deleteFrom('reviews').where('application_id', '=', applicationId).execute();
  }

  async countWaiting(): Promise<number> {
    const { total } = await this.sql
      .selectFrom('reviews')
      .select(({ fn }) => fn.countAll().as('total'))
      .where('status', '=', 'waiting')
      .executeTakeFirstOrThrow();
    return Number(total);
  }

  /** Those that wait come oldest first, and decided ones newest first. */
  async page(status: 'waiting' | 'decided', limit: number, after?: Position): Promise<ListedReview[]> {
    const [order, beyond] = status === 'waiting' ? (['asc', '>'] as const) : (['desc', '<'] as const);
    const all = this.sql
      .selectFrom('reviews')
      .innerJoin('applications', 'applications.id', 'reviews.application_id')
      .innerJoin('companies', 'companies.id', 'applications.company_id')
      .select([...applicationColumns, 'asked_at', 'details'])
      .where('status', '=', status)
      .orderBy('asked_at', order)
      .orderBy('reviews.application_id', order)
      .limit(limit);
    const query = after
      ? all.where(({ eb, refTuple, tuple }) =>
          eb(refTuple('asked_at', 'reviews.application_id'), beyond, tuple(after.time, after.id)),
        )
      : all;
    return (await query.execute()).map((row) => ({ application: toApplication(row), review: toReview(row) }));
  }
}
