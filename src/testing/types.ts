import type { EndpointName } from './endpoints.js';

export interface TestProviderOptions {
  /** A seed as an object, or the path of a seed file. Without one there is a user and a client of each kind. */
  seed?: object | string;
  /** A free one, unless set. */
  port?: number;
  /** Your site's sign-in route. With it, a browser is handed over there in place of the sign-in page. */
  loginUrl?: string;
  logoutUrl?: string;
  accountUrl?: string;
  /** `'open'` lets clients register themselves, as an MCP client does. */
  selfRegistration?: string;
  /** A random one, unless set. */
  adminKey?: string;
}

export interface TestUser {
  email: string;
  password: string;
  name: string;
  postalCode?: string;
  accountId?: string;
}

export interface TestClient {
  type: 'web' | 'browser' | 'native' | 'device' | 'android' | 'ios';
  id: string;
  secret?: string;
  returnUrls: string[];
}

/** Whose doing it is: the first seeded user's, unless set. */
export interface AsUser {
  email?: string;
  /** In place of `email`. */
  accountId?: string;
}

export interface Consent extends AsUser {
  /** Optional scopes that the user unticks. */
  untick?: string[];
}

export interface Fault {
  /** 400 to 599. */
  status?: number;
  /** An OAuth error code, such as `invalid_grant`. */
  error?: string;
  /** Seconds, for the `Retry-After` header. */
  retryAfter?: number;
  /** Real milliseconds to wait first. By itself, it is followed by the real answer. */
  delayMs?: number;
  /** Closes the connection with no answer. */
  drop?: boolean;
  /** How many requests meet it. One, unless set. */
  times?: number;
}

export interface IssuedTokens {
  access_token: string;
  token_type: 'bearer' | 'DPoP';
  expires_in: number;
  refresh_token: string;
  id_token?: string;
  scope: string;
}

export interface RecordedRequest {
  /** Null for a path that is no endpoint. */
  endpoint: EndpointName | null;
  method: string;
  path: string;
  headers: Record<string, string | string[] | undefined>;
  /** Those of the query and of the body together. */
  params: Record<string, string>;
  body: string;
  /** Null while there is no answer, and after a dropped connection. */
  status: number | null;
  /** By the provider's clock, in milliseconds since the epoch. */
  at: number;
}

export interface TestProvider {
  url: string;
  endpoints: Record<EndpointName, string>;
  /** For the admin API. */
  adminKey: string;
  users: TestUser[];
  clients: TestClient[];
  /** Answers an authorization request as the user, and resolves to the URL that the browser would land on. */
  signIn(authorizeUrl: string | URL, options?: Consent & { decision?: 'allow' | 'deny' }): Promise<string>;
  /** What the token endpoint would answer after a login. The scope is `profile` unless set. */
  issueTokens(
    options: AsUser & { clientId: string; scope?: string | string[]; resource?: string; dpopJkt?: string },
  ): Promise<IssuedTokens>;
  approveDevice(userCode: string, options?: Consent): Promise<void>;
  denyDevice(userCode: string, options?: AsUser): Promise<void>;
  /** The user removes the client's application, which ends its tokens. */
  removeApp(options: AsUser & { clientId: string }): Promise<void>;
  /** These change the account as its operator would. Like `removeApp`, each resolves once its notices have been tried. */
  updateUser(changes: AsUser & { name?: string; newEmail?: string; postalCode?: string }): Promise<void>;
  disableUser(options?: AsUser): Promise<void>;
  enableUser(options?: AsUser): Promise<void>;
  deleteUser(options?: AsUser): Promise<void>;
  /** Signs every browser out, which sends back-channel logouts. */
  signOut(options?: AsUser): Promise<void>;
  /** A notice of the type `test`, to the endpoint of the client's application. */
  sendTestNotice(options: { clientId: string }): Promise<void>;
  /** Tries all that are due, such as retries after `clock.advance`, and resolves when they have been answered. */
  deliverNotices(): Promise<void>;
  clock: {
    /** Milliseconds since the epoch. */
    now(): Promise<number>;
    advance(seconds: number): Promise<void>;
  };
  failNext(endpoint: EndpointName, fault: Fault): Promise<void>;
  /** What has been sent to the endpoints, oldest first. */
  requests(): Promise<RecordedRequest[]>;
  /** Back to the start: the seed and nothing else. The URL, user ids and ID token keys stay. */
  reset(): Promise<void>;
  close(): Promise<void>;
}
