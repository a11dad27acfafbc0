import { type AccountId, idText, segment } from './arguments.js';
import { itemsOf, type Page, type PageOptions, withQuery } from './pages.js';
import type { Api } from './transport.js';

export interface User {
  accountId: string;
  name: string | null;
  email: string | null;
  emailVerified: boolean;
  postalCode: string | null;
  username: string | null;
  givenName: string | null;
  familyName: string | null;
  picture: string | null;
  claims: Record<string, unknown>;
  disabled: boolean;
  /** In ISO 8601. */
  createdAt: string;
}

/** What is left out stays as it is, and null clears it. */
export interface UserDetails {
  name?: string | null;
  email?: string | null;
  /** False for a new address, unless set. */
  emailVerified?: boolean;
  postalCode?: string | null;
  /** Unique without regard to case. It can be replaced, but not cleared. */
  username?: string | null;
  givenName?: string | null;
  familyName?: string | null;
  /** A URL. */
  picture?: string | null;
  /** Up to 4 kB of JSON. It replaces all the claims that the account had. */
  claims?: Record<string, unknown> | null;
}

interface UserChanges extends UserDetails {
  disabled?: boolean;
}

interface NewUser extends UserChanges {
  /** Foyer makes one, unless set. */
  accountId?: AccountId;
  /** For Foyer's own sign-in form. It needs an `email`. */
  password?: string;
}

interface UserSearch extends PageOptions {
  search?: string;
}

export interface ConnectedApp {
  applicationId: string;
  name: string;
  company: string;
  scopes: string[];
  /** The id under which this app knows the user. */
  userId: string;
  /** In ISO 8601. */
  connectedAt: string;
}

/** A call for an account that Foyer does not have fails with `not_found`. */
export interface Users {
  list(options?: UserSearch): Promise<Page<User>>;
  /** The users of every page, for `for await`. */
  listAll(options?: Omit<UserSearch, 'cursor'>): AsyncIterable<User>;
  create(user: NewUser): Promise<User>;
  get(accountId: AccountId): Promise<User>;
  update(accountId: AccountId, changes: UserChanges): Promise<User>;
  delete(accountId: AccountId): Promise<void>;
  /** Signs them out of Foyer in every browser. Their apps stay connected. */
  signOut(accountId: AccountId): Promise<void>;
  apps(accountId: AccountId): Promise<Page<ConnectedApp>>;
  /** Ends the app's tokens for this user, and their consent. */
  removeApp(accountId: AccountId, applicationId: string): Promise<void>;
}

export function users({ ask, tell }: Api): Users {
  const pathOf = (accountId: AccountId): string => `/users/${segment('accountId', accountId)}`;
  const list: Users['list'] = async (options) => ask<Page<User>>('GET', withQuery('/users', { ...options }), 'items');
  return {
    list,
    listAll: (options) => itemsOf((cursor) => list({ ...options, cursor })),
    create: async (user) =>
      ask<User>('POST', '/users', 'accountId', {
        ...user,
        accountId: user?.accountId === undefined ? undefined : idText('accountId', user.accountId),
      }),
    get: async (accountId) => ask<User>('GET', pathOf(accountId), 'accountId'),
    update: async (accountId, changes) => ask<User>('PATCH', pathOf(accountId), 'accountId', changes),
    delete: async (accountId) => tell('DELETE', pathOf(accountId)),
    signOut: async (accountId) => tell('POST', `${pathOf(accountId)}/sign-out`),
    apps: async (accountId) => ask<Page<ConnectedApp>>('GET', `${pathOf(accountId)}/apps`, 'items'),
    removeApp: async (accountId, applicationId) =>
      tell('DELETE', `${pathOf(accountId)}/apps/${segment('applicationId', applicationId)}`),
  };
}
