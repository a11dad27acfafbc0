import { ActivityStore } from './access/activity.js';
import { AuditStore } from './access/audit.js';
import { LinkStore } from './access/links.js';
import { SpentMarkStore } from './access/spent-marks.js';
import { ThrottleStore } from './access/throttles.js';
import { AuthenticatorStore } from './accounts/authenticators.js';
import { FormerUserStore } from './accounts/former-users.js';
import { IdentityStore } from './accounts/identities.js';
import { LoginRequestStore } from './accounts/login-requests.js';
import { ManyUserStore } from './accounts/many-users.js';
import { PasskeyStore } from './accounts/passkeys.js';
import { ProviderStore } from './accounts/providers.js';
import { SessionStore } from './accounts/sessions.js';
import { UserSearchStore } from './accounts/user-search.js';
import { UserStore } from './accounts/users.js';
import { AppSearchStore } from './apps/app-search.js';
import { ApplicationStore } from './apps/applications.js';
import { ClientStore } from './apps/clients.js';
import { CompanyStore } from './apps/companies.js';
import { ListingStore } from './apps/listings.js';
import { RegistrationStore } from './apps/registrations.js';
import { ReviewStore } from './apps/reviews.js';
import { atomically, type Database, withinTransaction } from './database.js';
import { OutboxStore } from './mail/outbox.js';
import { migrate } from './migrations/migrate.js';
import { ClientLoginStore } from './notices/client-logins.js';
import { NoticeEndpointStore } from './notices/endpoints.js';
import { NoticeStore } from './notices/queue.js';
import { ApiStore } from './oauth/apis.js';
import { AuthorizationStore } from './oauth/authorizations.js';
import { CodeStore } from './oauth/codes.js';
import { DevicePairStore } from './oauth/device-pairs.js';
import { GrantStore } from './oauth/grants.js';
import { LinkHistoryStore } from './oauth/link-history.js';
import { RotationStore } from './oauth/rotations.js';
import { ScopeStore } from './oauth/scopes.js';
import { SigningKeyStore } from './oauth/signing-keys.js';
import { AdminKeyStore } from './operator/admin-keys.js';
import { ExpiredRowStore } from './operator/expired-rows.js';
import { ImportStore } from './operator/imports.js';
import { InstallationStore } from './operator/installation.js';
import { OverviewStore } from './operator/overview.js';
import { SeedRecordStore } from './operator/seed-records.js';
import { BulkWriteStore } from './sqlite/bulk-writes.js';

/** An engine whose database may answer reads while it refuses every write. */
export interface Probed {
  probeWriting?(): Promise<unknown>;
}

export interface Store {
  activity: ActivityStore;
  adminKeys: AdminKeyStore;
  apis: ApiStore;
  applications: ApplicationStore;
  appSearch: AppSearchStore;
  audit: AuditStore;
  authenticators: AuthenticatorStore;
  authorizations: AuthorizationStore;
  bulkWrites: BulkWriteStore;
  clientLogins: ClientLoginStore;
  clients: ClientStore;
  codes: CodeStore;
  companies: CompanyStore;
  devicePairs: DevicePairStore;
  expiredRows: ExpiredRowStore;
  formerUsers: FormerUserStore;
  grants: GrantStore;
  identities: IdentityStore;
  imports: ImportStore;
  installation: InstallationStore;
  linkHistory: LinkHistoryStore;
  links: LinkStore;
  listings: ListingStore;
  loginRequests: LoginRequestStore;
  manyUsers: ManyUserStore;
  noticeEndpoints: NoticeEndpointStore;
  notices: NoticeStore;
  outbox: OutboxStore;
  overview: OverviewStore;
  passkeys: PasskeyStore;
  providers: ProviderStore;
  registrations: RegistrationStore;
  reviews: ReviewStore;
  rotations: RotationStore;
  scopes: ScopeStore;
  seedRecords: SeedRecordStore;
  sessions: SessionStore;
  signingKeys: SigningKeyStore;
  spentMarks: SpentMarkStore;
  throttles: ThrottleStore;
  users: UserStore;
  userSearch: UserSearchStore;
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
    adminKeys: new AdminKeyStore(database),
    apis: new ApiStore(database),
    applications: new ApplicationStore(database),
    appSearch: new AppSearchStore(database),
    audit: new AuditStore(database),
    authenticators: new AuthenticatorStore(database),
    authorizations: new AuthorizationStore(database),
    bulkWrites: new BulkWriteStore(database),
    clientLogins: new ClientLoginStore(database),
    clients: new ClientStore(database),
    codes: new CodeStore(database),
    companies: new CompanyStore(database),
    devicePairs: new DevicePairStore(database),
    expiredRows: new ExpiredRowStore(database),
    formerUsers: new FormerUserStore(database),
    grants: new GrantStore(database),
    identities: new IdentityStore(database),
    imports: new ImportStore(database),
    installation: new InstallationStore(database),
    linkHistory: new LinkHistoryStore(database),
    links: new LinkStore(database),
    listings: new ListingStore(database),
    loginRequests: new LoginRequestStore(database),
    manyUsers: new ManyUserStore(database),
    noticeEndpoints: new NoticeEndpointStore(database),
    notices: new NoticeStore(database),
    outbox: new OutboxStore(database),
    overview: new OverviewStore(database),
    passkeys: new PasskeyStore(database),
    providers: new ProviderStore(database),
    registrations: new RegistrationStore(database),
    reviews: new ReviewStore(database),
    rotations: new RotationStore(database),
    scopes: new ScopeStore(database),
    seedRecords: new SeedRecordStore(database),
    sessions: new SessionStore(database),
    signingKeys: new SigningKeyStore(database),
    spentMarks: new SpentMarkStore(database),
    throttles: new ThrottleStore(database),
    users: new UserStore(database),
    userSearch: new UserSearchStore(database),
    lock: (name) => database.lock(database.sql, name),
    checkReady: () => new InstallationStore(database).checkReady(database.probeWriting),
    migrate: () => migrate(database),
    transaction: (work) => atomically(database.sql, (sql) => work(createStore(withinTransaction(sql, database.lock)))),
  };
}
