// Written by `npm run generate` from src/http/admin/groups. Change it there.
import { type AccountId, type Image, idText, segment } from './arguments.js';
import { itemsOf, type Page, withQuery } from './pages.js';
import type { Connection } from './transport.js';
import type * as T from './types.js';

export interface AdminClient {
  /** Each `id` is the `login_request` that the browser brought to your site. */
  loginRequests: {
    /** What is being asked. */
    get(id: string): Promise<T.LoginRequest>;
    /** Makes or updates the account. It is safe to repeat for the same one. */
    accept(id: string, fields: T.SignedInUser): Promise<T.WayBack>;
    /** The app gets `access_denied`, or `login_required` under `prompt=none`. */
    reject(id: string): Promise<T.WayBack>;
  };
  /** A call for an account that Foyer does not have fails with `not_found`. */
  users: {
    /** All users, or those that `search` finds. */
    list(options?: T.UserSearch): Promise<Page<T.User>>;
    /** The items of every page, for `for await`. */
    listAll(options?: Omit<T.UserSearch, 'cursor'>): AsyncIterable<T.User>;
    /** Makes an account. */
    create(fields: T.NewUser): Promise<T.User>;
    /** Adds up to 100 users with their password hashes. Those already there change only with update. */
    import(fields: T.UserImport): Promise<T.ImportOutcome>;
    /** One account. */
    get(accountId: AccountId): Promise<T.User>;
    /** What is left out stays as it is, and null clears it. */
    update(accountId: AccountId, fields: T.UserChanges): Promise<T.User>;
    /** Deletes the account, with its tokens. */
    delete(accountId: AccountId): Promise<void>;
    /** Signs them out of Foyer in every browser. Their apps stay connected. */
    signOut(accountId: AccountId): Promise<void>;
    /** Sets a new password, and signs them out. */
    resetPassword(accountId: AccountId, fields?: T.NewPassword): Promise<T.PasswordReset>;
    /** Removes their authenticator app and passkeys, and signs them out. */
    resetSecondFactor(accountId: AccountId): Promise<T.SecondFactorReset>;
    /** A link that signs them in once, within 15 minutes. A second factor is still asked for. */
    signInLink(accountId: AccountId): Promise<T.SignInLink>;
    /** Mails them a link to choose a new password. */
    sendResetLink(accountId: AccountId): Promise<void>;
    /** The waits that they are under, on one page. */
    waits(accountId: AccountId): Promise<Page<T.Wait>>;
    /** Lets them try again at once. */
    liftWaits(accountId: AccountId): Promise<void>;
    /** Their connected apps, newest first, on one page. */
    apps(accountId: AccountId): Promise<Page<T.ConnectedApp>>;
    /** Ends the app's tokens for this user, and their consent. */
    removeApp(accountId: AccountId, applicationId: string): Promise<void>;
  };
  /** A company owns applications, which share their users' ids. Its members work on them in the App Console. */
  companies: {
    /** All companies. */
    list(options?: T.PageOptions): Promise<Page<T.Company>>;
    /** The items of every page, for `for await`. */
    listAll(options?: Omit<T.PageOptions, 'cursor'>): AsyncIterable<T.Company>;
    /** Makes a company. */
    create(fields: T.NewCompany): Promise<T.Company>;
    /** One company. */
    get(id: string): Promise<T.Company>;
    /** Renames it, or replaces its members. */
    update(id: string, fields: T.CompanyChanges): Promise<T.Company>;
    /** Deletes a company that has no applications. */
    delete(id: string): Promise<void>;
    /** Adds one member, with no invitation. */
    addMember(id: string, fields: T.NewMember): Promise<T.Company>;
    /** Removes one member, and the invitations that they sent. */
    removeMember(id: string, accountId: AccountId): Promise<void>;
  };
  /** An application is what users consent to. Those that registered themselves are here too. */
  applications: {
    /** All applications, or one company's. */
    list(options?: T.ApplicationSearch): Promise<Page<T.Application>>;
    /** The items of every page, for `for await`. */
    listAll(options?: Omit<T.ApplicationSearch, 'cursor'>): AsyncIterable<T.Application>;
    /** Makes an application, with no clients yet. */
    create(fields: T.NewApplication): Promise<T.Application>;
    /** One application. */
    get(id: string): Promise<T.Application>;
    /** What is left out stays as it is, and null gives a field its default. */
    update(id: string, fields: T.ApplicationChanges): Promise<T.Application>;
    /** Deletes it, with its clients, its tokens and its users' consent. */
    delete(id: string): Promise<void>;
    /** Takes the bytes of a PNG, JPEG or GIF file. */
    setLogo(id: string, image: Image): Promise<T.Application>;
    /** Removes its logo. */
    removeLogo(id: string): Promise<void>;
  };
  /** Hosts whose self-registered clients are refused, with their subdomains'. */
  suspendedHosts: {
    /** All of them. */
    list(options?: T.PageOptions): Promise<Page<T.SuspendedHost>>;
    /** The items of every page, for `for await`. */
    listAll(options?: Omit<T.PageOptions, 'cursor'>): AsyncIterable<T.SuspendedHost>;
    /** Suspends a host, such as agent.example.com. */
    suspend(host: string): Promise<T.HostChange>;
    /** Lets it in again. */
    resume(host: string): Promise<T.HostChange>;
  };
  /** A client is one of an application's ways in: its site, its phone app, its TV app. */
  clients: {
    /** All clients, or one application's. */
    list(options?: T.ClientSearch): Promise<Page<T.Client>>;
    /** The items of every page, for `for await`. */
    listAll(options?: Omit<T.ClientSearch, 'cursor'>): AsyncIterable<T.Client>;
    /** Makes a client. A web client's secret is made unless given, and is in this answer only. */
    create(fields: T.NewClient): Promise<T.ClientWithSecret>;
    /** One client, without its secret. */
    get(id: string): Promise<T.Client>;
    /** What is left out stays as it is, and null gives a field its default. */
    update(id: string, fields: T.ClientChanges): Promise<T.Client>;
    /** Deletes it, and ends its tokens. */
    delete(id: string): Promise<void>;
    /** Gives it a new secret, which is in this answer only. */
    rotateSecret(id: string, fields?: T.SecretRotation): Promise<T.ClientWithSecret>;
    /** Ends the secret before the last rotation at once. */
    endOldSecret(id: string): Promise<void>;
    /** An Android or iOS client's API key, which is no secret. */
    apiKey(id: string): Promise<T.ApiKey>;
  };
  /** The scopes of your own APIs. The id of one is its name. */
  scopes: {
    /** All but the built-in ones. */
    list(options?: T.PageOptions): Promise<Page<T.Scope>>;
    /** The items of every page, for `for await`. */
    listAll(options?: Omit<T.PageOptions, 'cursor'>): AsyncIterable<T.Scope>;
    /** Defines a scope. */
    create(fields: T.NewScope): Promise<T.Scope>;
    /** One scope. */
    get(id: string): Promise<T.Scope>;
    /** Changes all that is given, but its name. */
    update(id: string, fields: T.ScopeChanges): Promise<T.Scope>;
    /** Takes it from every application, and so from every issued token. */
    delete(id: string): Promise<void>;
  };
  /** Your own APIs. The URL of one will do for its id. */
  apis: {
    /** All APIs. */
    list(options?: T.PageOptions): Promise<Page<T.Api>>;
    /** The items of every page, for `for await`. */
    listAll(options?: Omit<T.PageOptions, 'cursor'>): AsyncIterable<T.Api>;
    /** Defines an API. With no scopes, every application may ask for a token for it. */
    create(fields: T.NewApi): Promise<T.Api>;
    /** One API. */
    get(id: string): Promise<T.Api>;
    /** Changes all that is given, but its URL. */
    update(id: string, fields: T.ApiChanges): Promise<T.Api>;
    /** Deletes it, and ends its tokens. */
    delete(id: string): Promise<void>;
  };
  /** OpenID Connect providers that users can sign in with. No answer has a `clientSecret`. */
  providers: {
    /** All providers, the seed's too. */
    list(options?: T.PageOptions): Promise<Page<T.Provider>>;
    /** The items of every page, for `for await`. */
    listAll(options?: Omit<T.PageOptions, 'cursor'>): AsyncIterable<T.Provider>;
    /** Adds a provider, and its button. */
    create(fields: T.NewProvider): Promise<T.Provider>;
    /** One provider. */
    get(id: string): Promise<T.Provider>;
    /** Changes all that is given, but its id. A new `issuer` needs the `clientSecret` again. */
    update(id: string, fields: T.ProviderChanges): Promise<T.Provider>;
    /** Removes it, and ends its sessions. */
    delete(id: string): Promise<void>;
  };
  /** Where notices go. The list has your own, and the other calls take the id in an application's `notices` too. */
  noticeEndpoints: {
    /** Your own endpoints. */
    list(options?: T.PageOptions): Promise<Page<T.NoticeEndpoint>>;
    /** The items of every page, for `for await`. */
    listAll(options?: Omit<T.PageOptions, 'cursor'>): AsyncIterable<T.NoticeEndpoint>;
    /** Adds one of your own, which hears of every account. Its secret is made unless given. */
    create(fields: T.NewNoticeEndpoint): Promise<T.NoticeEndpoint>;
    /** One endpoint, without its secret. */
    get(id: string): Promise<T.NoticeEndpoint>;
    /** A new URL switches it on. A secret that is replaced signs beside the new one for a day. */
    update(id: string, fields: T.NoticeEndpointChanges): Promise<T.NoticeEndpoint>;
    /** Deletes it, with its log and what waits for it. */
    delete(id: string): Promise<void>;
    /** Gives it a new secret, which is in this answer only. */
    rotateSecret(id: string): Promise<T.NoticeEndpoint>;
    /** Switches it on again, and sends all in its log that has not arrived. */
    switchOn(id: string): Promise<void>;
    /** Queues a notice of the type `test`. */
    sendTest(id: string): Promise<void>;
    /** Its latest 50 notices, oldest first. */
    deliveries(id: string, options?: T.PageOptions): Promise<Page<T.Delivery>>;
    /** The items of every page, for `for await`. */
    deliveriesAll(id: string, options?: Omit<T.PageOptions, 'cursor'>): AsyncIterable<T.Delivery>;
    /** Queues it again, under the same `webhook-id`. */
    sendAgain(id: string, deliveryId: string): Promise<void>;
  };
  /** The audit record, which no call can change. */
  audit: {
    /** The events that fit every filter, newest first. */
    list(options?: T.AuditSearch): Promise<Page<T.AuditEvent>>;
    /** The items of every page, for `for await`. */
    listAll(options?: Omit<T.AuditSearch, 'cursor'>): AsyncIterable<T.AuditEvent>;
  };
  /** The keys that sign tokens. A change answers after some seconds, once every node knows of it. */
  signingKeys: {
    /** All of them, on one page. */
    list(): Promise<Page<T.SigningKey>>;
    /** Signs with new keys. Old tokens keep working. */
    rotate(): Promise<void>;
    /** Ends all that a leaked key signed. */
    retire(id: string): Promise<void>;
  };
  /** The tokens of every user and client. */
  tokens: {
    /** Ends every token, consent and sign-in. User ids stay. */
    revoke(fields: T.Revocation): Promise<void>;
  };
}

export function callsOver({ ask, tell }: Connection): AdminClient {
  const client: AdminClient = {
    loginRequests: {
      get: async (id) =>
        ask<T.LoginRequest>('GET', `/login-requests/${segment("The login request's id", id)}`, 'application'),
      accept: async (id, fields) =>
        ask<T.WayBack>('POST', `/login-requests/${segment("The login request's id", id)}/accept`, 'redirectTo', {
          ...fields,
          accountId: idText('accountId', fields?.accountId),
        }),
      reject: async (id) =>
        ask<T.WayBack>('POST', `/login-requests/${segment("The login request's id", id)}/reject`, 'redirectTo'),
    },
    users: {
      list: async (options) => ask<Page<T.User>>('GET', withQuery('/users', { ...options }), 'items'),
      listAll: (options) => itemsOf((cursor) => client.users.list({ ...options, cursor })),
      create: async (fields) =>
        ask<T.User>('POST', '/users', 'accountId', {
          ...fields,
          accountId: fields?.accountId === undefined ? undefined : idText('accountId', fields.accountId),
        }),
      import: async (fields) => ask<T.ImportOutcome>('POST', '/user-imports', 'added', fields),
      get: async (accountId) => ask<T.User>('GET', `/users/${segment('accountId', accountId)}`, 'accountId'),
      update: async (accountId, fields) =>
        ask<T.User>('PATCH', `/users/${segment('accountId', accountId)}`, 'accountId', fields),
      delete: async (accountId) => tell('DELETE', `/users/${segment('accountId', accountId)}`),
      signOut: async (accountId) => tell('POST', `/users/${segment('accountId', accountId)}/sign-out`),
      resetPassword: async (accountId, fields) =>
        ask<T.PasswordReset>('POST', `/users/${segment('accountId', accountId)}/reset-password`, 'removedApps', fields),
      resetSecondFactor: async (accountId) =>
        ask<T.SecondFactorReset>('POST', `/users/${segment('accountId', accountId)}/reset-second-factor`, 'issuers'),
      signInLink: async (accountId) =>
        ask<T.SignInLink>('POST', `/users/${segment('accountId', accountId)}/sign-in-link`, 'url'),
      sendResetLink: async (accountId) => tell('POST', `/users/${segment('accountId', accountId)}/send-reset-link`),
      waits: async (accountId) => ask<Page<T.Wait>>('GET', `/users/${segment('accountId', accountId)}/waits`, 'items'),
      liftWaits: async (accountId) => tell('DELETE', `/users/${segment('accountId', accountId)}/waits`),
      apps: async (accountId) =>
        ask<Page<T.ConnectedApp>>('GET', `/users/${segment('accountId', accountId)}/apps`, 'items'),
      removeApp: async (accountId, applicationId) =>
        tell('DELETE', `/users/${segment('accountId', accountId)}/apps/${segment('applicationId', applicationId)}`),
    },
    companies: {
      list: async (options) => ask<Page<T.Company>>('GET', withQuery('/companies', { ...options }), 'items'),
      listAll: (options) => itemsOf((cursor) => client.companies.list({ ...options, cursor })),
      create: async (fields) => ask<T.Company>('POST', '/companies', 'id', fields),
      get: async (id) => ask<T.Company>('GET', `/companies/${segment("The company's id", id)}`, 'id'),
      update: async (id, fields) =>
        ask<T.Company>('PATCH', `/companies/${segment("The company's id", id)}`, 'id', fields),
      delete: async (id) => tell('DELETE', `/companies/${segment("The company's id", id)}`),
      addMember: async (id, fields) =>
        ask<T.Company>('POST', `/companies/${segment("The company's id", id)}/members`, 'id', {
          ...fields,
          accountId: idText('accountId', fields?.accountId),
        }),
      removeMember: async (id, accountId) =>
        tell('DELETE', `/companies/${segment("The company's id", id)}/members/${segment('accountId', accountId)}`),
    },
    applications: {
      list: async (options) => ask<Page<T.Application>>('GET', withQuery('/applications', { ...options }), 'items'),
      listAll: (options) => itemsOf((cursor) => client.applications.list({ ...options, cursor })),
      create: async (fields) => ask<T.Application>('POST', '/applications', 'id', fields),
      get: async (id) => ask<T.Application>('GET', `/applications/${segment("The application's id", id)}`, 'id'),
      update: async (id, fields) =>
        ask<T.Application>('PATCH', `/applications/${segment("The application's id", id)}`, 'id', fields),
      delete: async (id) => tell('DELETE', `/applications/${segment("The application's id", id)}`),
      setLogo: async (id, image) =>
        ask<T.Application>('PUT', `/applications/${segment("The application's id", id)}/logo`, 'id', image),
      removeLogo: async (id) => tell('DELETE', `/applications/${segment("The application's id", id)}/logo`),
    },
    suspendedHosts: {
      list: async (options) =>
        ask<Page<T.SuspendedHost>>('GET', withQuery('/suspended-hosts', { ...options }), 'items'),
      listAll: (options) => itemsOf((cursor) => client.suspendedHosts.list({ ...options, cursor })),
      suspend: async (host) => ask<T.HostChange>('PUT', `/suspended-hosts/${segment('host', host)}`, 'affected'),
      resume: async (host) => ask<T.HostChange>('DELETE', `/suspended-hosts/${segment('host', host)}`, 'affected'),
    },
    clients: {
      list: async (options) => ask<Page<T.Client>>('GET', withQuery('/clients', { ...options }), 'items'),
      listAll: (options) => itemsOf((cursor) => client.clients.list({ ...options, cursor })),
      create: async (fields) => ask<T.ClientWithSecret>('POST', '/clients', 'id', fields),
      get: async (id) => ask<T.Client>('GET', `/clients/${segment("The client's id", id)}`, 'id'),
      update: async (id, fields) => ask<T.Client>('PATCH', `/clients/${segment("The client's id", id)}`, 'id', fields),
      delete: async (id) => tell('DELETE', `/clients/${segment("The client's id", id)}`),
      rotateSecret: async (id, fields) =>
        ask<T.ClientWithSecret>('POST', `/clients/${segment("The client's id", id)}/rotate-secret`, 'id', fields),
      endOldSecret: async (id) => tell('DELETE', `/clients/${segment("The client's id", id)}/old-secret`),
      apiKey: async (id) => ask<T.ApiKey>('GET', `/clients/${segment("The client's id", id)}/api-key`, 'apiKey'),
    },
    scopes: {
      list: async (options) => ask<Page<T.Scope>>('GET', withQuery('/scopes', { ...options }), 'items'),
      listAll: (options) => itemsOf((cursor) => client.scopes.list({ ...options, cursor })),
      create: async (fields) => ask<T.Scope>('POST', '/scopes', 'id', fields),
      get: async (id) => ask<T.Scope>('GET', `/scopes/${segment("The scope's id", id)}`, 'id'),
      update: async (id, fields) => ask<T.Scope>('PATCH', `/scopes/${segment("The scope's id", id)}`, 'id', fields),
      delete: async (id) => tell('DELETE', `/scopes/${segment("The scope's id", id)}`),
    },
    apis: {
      list: async (options) => ask<Page<T.Api>>('GET', withQuery('/apis', { ...options }), 'items'),
      listAll: (options) => itemsOf((cursor) => client.apis.list({ ...options, cursor })),
      create: async (fields) => ask<T.Api>('POST', '/apis', 'id', fields),
      get: async (id) => ask<T.Api>('GET', `/apis/${segment("The api's id", id)}`, 'id'),
      update: async (id, fields) => ask<T.Api>('PATCH', `/apis/${segment("The api's id", id)}`, 'id', fields),
      delete: async (id) => tell('DELETE', `/apis/${segment("The api's id", id)}`),
    },
    providers: {
      list: async (options) => ask<Page<T.Provider>>('GET', withQuery('/providers', { ...options }), 'items'),
      listAll: (options) => itemsOf((cursor) => client.providers.list({ ...options, cursor })),
      create: async (fields) => ask<T.Provider>('POST', '/providers', 'id', fields),
      get: async (id) => ask<T.Provider>('GET', `/providers/${segment("The provider's id", id)}`, 'id'),
      update: async (id, fields) =>
        ask<T.Provider>('PATCH', `/providers/${segment("The provider's id", id)}`, 'id', fields),
      delete: async (id) => tell('DELETE', `/providers/${segment("The provider's id", id)}`),
    },
    noticeEndpoints: {
      list: async (options) =>
        ask<Page<T.NoticeEndpoint>>('GET', withQuery('/notice-endpoints', { ...options }), 'items'),
      listAll: (options) => itemsOf((cursor) => client.noticeEndpoints.list({ ...options, cursor })),
      create: async (fields) => ask<T.NoticeEndpoint>('POST', '/notice-endpoints', 'id', fields),
      get: async (id) =>
        ask<T.NoticeEndpoint>('GET', `/notice-endpoints/${segment("The notice endpoint's id", id)}`, 'id'),
      update: async (id, fields) =>
        ask<T.NoticeEndpoint>('PATCH', `/notice-endpoints/${segment("The notice endpoint's id", id)}`, 'id', fields),
      delete: async (id) => tell('DELETE', `/notice-endpoints/${segment("The notice endpoint's id", id)}`),
      rotateSecret: async (id) =>
        ask<T.NoticeEndpoint>(
          'POST',
          `/notice-endpoints/${segment("The notice endpoint's id", id)}/rotate-secret`,
          'id',
        ),
      switchOn: async (id) => tell('POST', `/notice-endpoints/${segment("The notice endpoint's id", id)}/switch-on`),
      sendTest: async (id) => tell('POST', `/notice-endpoints/${segment("The notice endpoint's id", id)}/test`),
      deliveries: async (id, options) =>
        ask<Page<T.Delivery>>(
          'GET',
          withQuery(`/notice-endpoints/${segment("The notice endpoint's id", id)}/deliveries`, { ...options }),
          'items',
        ),
      deliveriesAll: (id, options) =>
        itemsOf((cursor) => client.noticeEndpoints.deliveries(id, { ...options, cursor })),
      sendAgain: async (id, deliveryId) =>
        tell(
          'POST',
          `/notice-endpoints/${segment("The notice endpoint's id", id)}/deliveries/${segment('deliveryId', deliveryId)}/send-again`,
        ),
    },
    audit: {
      list: async (options) => ask<Page<T.AuditEvent>>('GET', withQuery('/audit', { ...options }), 'items'),
      listAll: (options) => itemsOf((cursor) => client.audit.list({ ...options, cursor })),
    },
    signingKeys: {
      list: async () => ask<Page<T.SigningKey>>('GET', '/signing-keys', 'items'),
      rotate: async () => tell('POST', '/signing-keys/rotate'),
      retire: async (id) => tell('DELETE', `/signing-keys/${segment("The signing key's id", id)}`),
    },
    tokens: {
      revoke: async (fields) => tell('POST', '/tokens/revoke', fields),
    },
  };
  return client;
}
