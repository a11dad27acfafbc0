import { sql as raw } from 'kysely';
import { AggregateStore } from '../aggregate.js';
import { ARGUMENT, type Query } from '../prepared.js';

export interface ApiSettings {
  /** Its identifier, as the operator wrote it. It is the `aud` of its tokens. */
  url: string;
  name: string;
  /** The operator's scopes that mean something to it. */
  scopes: string[];
  tokenFormat: 'opaque' | 'jwt';
  /** In seconds, or null for the default. */
  accessTokenLife: number | null;
  /** Whether clients that registered themselves may use it. */
  selfRegistered: boolean;
  revealAccountId: boolean;
  /** The ids of the clients that may introspect its tokens. */
  clients: string[];
}

/** One of the operator's own APIs: a resource of RFC 8707. */
export interface Api extends ApiSettings {
  /** A random id that tokens carry, so that a later API with the same URL inherits none. */
  id: string;
}

type Row = { id: string; settings: string };

const byId: Query<Row> = (sql) => sql.selectFrom('apis').select(['id', 'settings']).where('id', '=', ARGUMENT);
const byUrl: Query<Row> = (sql) => sql.selectFrom('apis').select(['id', 'settings']).where('url_key', '=', ARGUMENT);
const anyOne: Query<{ id: string }> = (sql) => sql.selectFrom('apis').select('id').limit(raw.lit(1));

function toApi({ id, settings }: Row): Api {
  return { id, ...JSON.parse(settings) };
}

export class ApiStore extends AggregateStore {
  /** In the order of `ids`. */
  async findAll(ids: string[]): Promise<Api[]> {
    return (await Promise.all(ids.map((id) => this.read(byId, id)))).filter((row) => row !== undefined).map(toApi);
  }

  async findByUrl(urlKey: string): Promise<Api | undefined> {
    const row = await this.read(byUrl, urlKey);
    return row && toApi(row);
  }

  async hasAny(): Promise<boolean> {
    return (await this.read(anyOne)) !== undefined;
  }

  async all(): Promise<Api[]> {
    return (await this.sql.selectFrom('apis').select(['id', 'settings']).orderBy('url_key').execute()).map(toApi);
  }

  async save(urlKey: string, { id, ...api }: Api): Promise<void> {
    const settings = JSON.stringify(api);
    await this.sql
      .insertInto('apis')
      .values({ id, url_key: urlKey, settings })
      .onConflict((conflict) => conflict.column('url_key').doUpdateSet({ settings }))
      .execute();
  }

  async remove(id: string): Promise<void> {
    await this.sql.deleteFrom('apis').where('id', '=', id).execute();
  }
}
