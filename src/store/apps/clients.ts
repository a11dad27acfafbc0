import type { Selectable, SelectQueryBuilder, Updateable } from 'kysely';
import { AggregateStore } from '../aggregate.js';
import { ARGUMENT, type Query } from '../prepared.js';
import { type Sql, splitScope, type Tables } from '../tables.js';
import {
  type Application,
  type ApplicationRow,
  applicationColumns,
  type SelfRegistration,
  toApplication,
} from './applications.js';

/** In seconds. One that is null or absent has its default. */
export interface TokenTimes {
  accessTokenLife?: number | null;
  refreshGrace?: number | null;
  refreshIdleLife?: number | null;
  refreshTotalLife?: number | null;
}

export type TokenStyle = 'lwa' | 'standard';

/** The optional ones are absent from a client of format 1. */
interface CommonSettings extends TokenTimes {
  /** Strict mode, or null to follow the operator's default. */
  strict: boolean | null;
  /** For a request that has no `scope`. */
  defaultScopes?: string[];
  rotateRefreshTokens?: boolean;
  tokenStyle?: TokenStyle | null;
  requirePushedRequests?: boolean;
  requireDpop?: boolean;
  /** Set for a client that no person registered. It has the `type` web if it authenticates, and native otherwise. */
  selfRegistered?: { by: SelfRegistration; usesDevices: boolean };
}

interface Addresses {
  returnUrls: string[];
  logoutUrls: string[];
  origins: string[];
}

/** A single-page app, or a desktop or command-line tool. */
export interface PublicSettings<Type> extends CommonSettings, Addresses {
  type: Type;
}

export interface WebSettings extends CommonSettings, Addresses {
  type: 'web';
  /** Its public keys for `private_key_jwt`, as JSON, or where it publishes them. */
  jwks?: string | null;
  jwksUrl?: string | null;
  /** Where it is told that a browser has signed out. */
  backchannelLogoutUrl?: string | null;
  /** Whether its secret is refused. */
  requirePrivateKeyJwt?: boolean;
  /** The browser-app switch: tokens may go straight to a browser, with no secret involved. */
  implicit: boolean;
  /** Whether it is one of the operator's own APIs, which may introspect any token. Only the operator sets this. */
  operatorApi: boolean;
}

export interface DeviceSettings extends CommonSettings {
  type: 'device';
}

export interface AndroidSettings extends CommonSettings {
  type: 'android';
  packageName: string;
  /** SHA-256 certificate fingerprints, as capitals with colons. */
  signatures: string[];
  appStoreId: string | null;
  returnUrls: string[];
}

export interface IosSettings extends CommonSettings {
  type: 'ios';
  bundleId: string;
  returnUrls: string[];
}

export type ClientSettings =
  WebSettings | PublicSettings<'browser'> | PublicSettings<'native'> | DeviceSettings | AndroidSettings | IosSettings;
export type ClientType = ClientSettings['type'];

export interface ClientDetails {
  /** The `client_id`. */
  id: string;
  /** A random id that tokens and codes carry, so that a later client with the same `client_id` inherits none. */
  ref: string;
  settings: ClientSettings;
  sealedSecret: string | null;
}

/** The secret before the last rotation, which works until `expiresAt`. */
export interface OldSecret {
  sealed: string;
  expiresAt: number;
  usedAt: number | null;
}

/** What is read of a client at each of its API calls. */
export interface CallingClient extends ClientDetails {
  oldSecret: OldSecret | undefined;
  application: Pick<Application, 'id' | 'allowedScopes' | 'suspended' | 'rate'>;
}

export interface Client extends CallingClient {
  application: Application;
}

const ownColumns = [
  'clients.id',
  'ref',
  'settings',
  'sealed_secret',
  'sealed_old_secret',
  'old_secret_expires_at',
  'old_secret_used_at',
] as const;

type OwnRow = Omit<Selectable<Tables['clients']>, 'application_id' | 'created_at'>;
type ClientRow = OwnRow & ApplicationRow;

function clientOf<App>(row: OwnRow, application: App): Omit<Client, 'application'> & { application: App } {
  return {
    id: row.id,
    ref: row.ref,
    settings: JSON.parse(row.settings) as ClientSettings,
    sealedSecret: row.sealed_secret,
    oldSecret:
      row.sealed_old_secret === null
        ? undefined
        : { sealed: row.sealed_old_secret, expiresAt: row.old_secret_expires_at ?? 0, usedAt: row.old_secret_used_at },
    application,
  };
}

export function toClient(row: ClientRow): Client {
  return clientOf(row, toApplication(row));
}

export function selectClients(
  sql: Sql,
): SelectQueryBuilder<Tables, 'clients' | 'applications' | 'companies', ClientRow> {
  return sql
    .selectFrom('clients')
    .innerJoin('applications', 'applications.id', 'clients.application_id')
    .innerJoin('companies', 'companies.id', 'applications.company_id')
    .select([...ownColumns, ...applicationColumns]);
}

type CallerRow = OwnRow & Pick<ApplicationRow, 'application_id' | 'suspended_at' | 'rate'> & { scope: string };

const callerById: Query<CallerRow> = (sql) =>
  sql
    .selectFrom('clients')
    .innerJoin('applications', 'applications.id', 'clients.application_id')
    .select([...ownColumns, 'application_id', 'scope', 'suspended_at', 'rate'])
    .where('clients.id', '=', ARGUMENT);
const byId: Query<ClientRow> = (sql) => selectClients(sql).where('clients.id', '=', ARGUMENT);
const byRef: Query<ClientRow> = (sql) => selectClients(sql).where('ref', '=', ARGUMENT);

export class ClientStore extends AggregateStore {
  async find(id: string): Promise<Client | undefined> {
    const row = await this.read(byId, id);
    return row && toClient(row);
  }

  async findCaller(id: string): Promise<CallingClient | undefined> {
    const row = await this.read(callerById, id);
    return (
      row &&
      clientOf(row, {
        id: row.application_id,
        allowedScopes: splitScope(row.scope),
        suspended: row.suspended_at !== null,
        rate: row.rate,
      })
    );
  }

  async findByRef(ref: string): Promise<Client | undefined> {
    const row = await this.read(byRef, ref);
    return row && toClient(row);
  }

  async save(applicationId: string, client: ClientDetails, now: number): Promise<void> {
    const editable = { settings: JSON.stringify(client.settings), sealed_secret: client.sealedSecret };
    await this.sql
      .insertInto('clients')
      .values({ id: client.id, ref: client.ref, application_id: applicationId, created_at: now, ...editable })
      .onConflict((conflict) => conflict.column('id').doUpdateSet(editable))
      .execute();
  }

  /** False, and nothing is written, when its id is taken. */
  async add(applicationId: string, { id, ref, settings, sealedSecret }: ClientDetails, now: number): Promise<boolean> {
    const added = await this.sql
      .insertInto('clients')
      .values({
        id,
        ref,
        application_id: applicationId,
        created_at: now,
        settings: JSON.stringify(settings),
        sealed_secret: sealedSecret,
      })
      .onConflict((conflict) => conflict.column('id').doNothing())
      .returning('id')
      .execute();
    return added.length > 0;
  }

  /** Oldest first. */
  async allOf(applicationId: string): Promise<Client[]> {
    const query = selectClients(this.sql)
      .where('application_id', '=', applicationId)
      .orderBy('clients.created_at')
      .orderBy('clients.id');
    return (await query.execute()).map(toClient);
  }

  async idsByApplication(): Promise<Map<string, string[]>> {
    const ids = new Map<string, string[]>();
    for (const { id, application_id } of await this.sql
      .selectFrom('clients')
      .select(['id', 'application_id'])
      .orderBy('id')
      .execute()) {
      ids.set(application_id, [...(ids.get(application_id) ?? []), id]);
    }
    return ids;
  }

  async updateSettings(ref: string, settings: ClientSettings): Promise<void> {
    await this.#update(ref, { settings: JSON.stringify(settings) });
  }

  /** Keeps the present secret as the old one until `oldUntil`. Does nothing if that is no longer `present`. */
  async rotateSecret(ref: string, present: string, sealedSecret: string, oldUntil: number | undefined): Promise<void> {
    await this.sql
      .updateTable('clients')
      .set({
        sealed_secret: sealedSecret,
        sealed_old_secret: oldUntil === undefined ? null : present,
        old_secret_expires_at: oldUntil ?? null,
        old_secret_used_at: null,
      })
      .where('ref', '=', ref)
      .where('sealed_secret', '=', present)
      .execute();
  }

  endOldSecret(ref: string): Promise<void> {
    return this.#update(ref, { sealed_old_secret: null, old_secret_expires_at: null, old_secret_used_at: null });
  }

  noteOldSecretUse(ref: string, at: number): Promise<void> {
    return this.#update(ref, { old_secret_used_at: at });
  }

  async remove(ref: string): Promise<void> {
    await this.sql.deleteFrom('clients').where('ref', '=', ref).execute();
  }

  async #update(ref: string, values: Updateable<Tables['clients']>): Promise<void> {
    await this.sql.updateTable('clients').set(values).where('ref', '=', ref).execute();
  }
}
