import { ActivityStore } from './activity.js';
import { ApplicationStore } from './applications.js';
import { AuditStore } from './audit.js';
import { AuthenticatorStore } from './authenticators.js';
import { AuthorizationStore } from './authorizations.js';
import { ClientStore } from './clients.js';
import { CodeStore } from './codes.js';
import { CompanyStore } from './companies.js';
import { atomically, type Database, withinTransaction } from './database.js';
import { DevicePairStore } from './device-pairs.js';
import { ExpiredRowStore } from './expired-rows.js';
import { GrantStore } from './grants.js';
import { InstallationStore } from './installation.js';
import { LinkStore } from './links.js';
import { migrate } from './migrations/migrate.js';
import { OutboxStore } from './outbox.js';
import { PasskeyStore } from './passkeys.js';
import { RotationStore } from './rotations.js';
import { ScopeStore } from './scopes.js';
import { SeedRecordStore } from './seed-records.js';
import { SessionStore } from './sessions.js';
import { SigningKeyStore } from './signing-keys.js';
import { ThrottleStore } from './throttles.js';
import { UserStore } from './users.js';

/** An engine whose database may answer reads while it refuses every write. */
export interface Probed {
  probeWriting?(): Promise<unknown>;
}

export interface Store {
  activity: ActivityStore;
  applications: ApplicationStore;
  audit: AuditStore;
  authenticators: AuthenticatorStore;
  authorizations: AuthorizationStore;
  clients: ClientStore;
  codes: CodeStore;
  companies: CompanyStore;
  devicePairs: DevicePairStore;
  expiredRows: ExpiredRowStore;
  grants: GrantStore;
  installation: InstallationStore;
  links: LinkStore;
  outbox: OutboxStore;
  passkeys: PasskeyStore;
  rotations: RotationStore;
  scopes: ScopeStore;
  seedRecords: SeedRecordStore;
  sessions: SessionStore;
  signingKeys: SigningKeyStore;
  throttles: ThrottleStore;
  users: UserStore;
  migrate(): Promise<void>;
  /** Fails while the database could not serve a login. */
  checkReady(): Promise<unknown>;
  /** Inside a transaction, makes others that take this lock wait, on every node. */
  lock(name: string): Promise<void>;
  /** Inside `work`, use only the store that it is given: the outer one waits for the transaction to end. */
  transaction<Result>(work: (store: Store) => Promise<Result>): Promise<Result>;
}

export function createStore(database: Database & Probed): Store {
  return {
    activity: new ActivityStore(database),
    applications: new ApplicationStore(database),
    audit: new AuditStore(database),
    authenticators: new AuthenticatorStore(database),
    authorizations: new AuthorizationStore(database),
    clients: new ClientStore(database),
    codes: new CodeStore(database),
    companies: new CompanyStore(database),
    devicePairs: new DevicePairStore(database),
    expiredRows: new ExpiredRowStore(database),
    grants: new GrantStore(database),
    installation: new InstallationStore(database),
    links: new LinkStore(database),
    outbox: new OutboxStore(database),
    passkeys: new PasskeyStore(database),
    rotations: new RotationStore(database),
    scopes: new ScopeStore(database),
    seedRecords: new SeedRecordStore(database),
    sessions: new SessionStore(database),
    signingKeys: new SigningKeyStore(database),
    throttles: new ThrottleStore(database),
    users: new UserStore(database),
    lock: (name) => database.lock(database.sql, name),
    checkReady: () => Promise.all([new InstallationStore(database).format(), database.probeWriting?.()]),
    migrate: () => migrate(database),
    transaction: (work) => atomically(database.sql, (sql) => work(createStore(withinTransaction(sql, database.lock)))),
  };
}
