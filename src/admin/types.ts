// Written by `npm run generate` from src/http/admin/groups. Change it there.
import type { AccountId } from './arguments.js';

export interface LoginRequest {
  /** Null for Foyer's own pages, such as Your Account. */
  application: {
    id: string;
    name: string;
  } | null;
  clientId: string | null;
  scopes: string[];
  prompt: ('none' | 'login' | 'consent' | 'select_account')[];
  /** How many seconds ago the user may have signed in, at most. */
  maxAge: number | null;
  loginHint: string | null;
  locale: string | null;
  expiresAt: string;
}

export interface WayBack {
  /** Send the browser there, and show it to nobody else. */
  redirectTo: string;
}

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
  language: string | null;
  claims: Record<string, unknown>;
  disabled: boolean;
  consoleAllowed: boolean;
  /** What they are at /admin. No key can change it. */
  adminRole: 'admin' | 'support' | null;
  /** Set where they signed up under `--terms-url`. */
  termsAcceptedAt: string | null;
  createdAt: string;
}

export interface ImportOutcome {
  added: number;
  alreadyThere: number;
  refused: {
    /** Its place in the list, from 1. */
    line: number;
    cause: string;
  }[];
  /** On users that differ, were deleted here, or lose a second factor. Left out if there is none. */
  remarks?: {
    /** Its place in the list, from 1. */
    line: number;
    remark: string;
  }[];
}

export interface PasswordReset {
  /** The one that Foyer made. No other answer has it. */
  password?: string;
  /** An account whose address was never confirmed loses its connected apps. */
  removedApps: number;
}

export interface SecondFactorReset {
  /** The providers that can still open the account, by its id. */
  issuers: string[];
}

export interface SignInLink {
  url: string;
}

export interface Wait {
  /** What there were too many of, or from. */
  cause: 'passwords' | 'codes' | 'network' | 'mail';
  endsAt: string;
}

export interface ConnectedApp {
  applicationId: string;
  name: string;
  company: string;
  scopes: string[];
  /** The id under which this app knows the user. */
  userId: string;
  connectedAt: string;
}

export interface Company {
  id: string;
  name: string;
  /** Their account ids. */
  members: string[];
}

export interface Application {
  id: string;
  companyId: string;
  name: string;
  description: string;
  privacyUrl: string;
  consentNote: string;
  /** Those of your own scopes that it may ask for. */
  scopes: string[];
  firstParty: boolean;
  /** Empty where everyone may use it. */
  allowedGroups: string[];
  /** Token and profile calls a minute, or null for no limit. */
  rate: number | null;
  suspended: boolean;
  verified: boolean;
  selfRegistered: boolean;
  logoUrl: string | null;
  notices: {
    id: string;
    /** Null for one of your own. */
    applicationId: string | null;
    url: string;
    /** Only in the answer to the call that made or changed it. */
    secret?: string;
    /** Set while every try fails. */
    failingSince: string | null;
    /** Set after a 410, or days of failure. */
    switchedOffAt: string | null;
  } | null;
}

export interface SuspendedHost {
  /** The host. */
  id: string;
  suspendedAt: string;
}

export interface HostChange {
  /** How many applications it changed. */
  affected: number;
}

export interface Client {
  id: string;
  applicationId: string;
  /** It says which of the optional fields a client has. */
  type: 'web' | 'device' | 'android' | 'ios' | 'browser' | 'native';
  strict: boolean | null;
  defaultScopes: string[];
  tokenStyle: 'lwa' | 'standard' | null;
  requireDpop: boolean;
  /** In seconds, or null for the default. */
  accessTokenLife: number | null;
  /** In seconds, or null for the default. */
  refreshGrace: number | null;
  /** In seconds, or null for the default. */
  refreshIdleLife: number | null;
  /** In seconds, or null for the default. */
  refreshTotalLife: number | null;
  returnUrls?: string[];
  logoutUrls?: string[];
  origins?: string[];
  implicit?: boolean;
  operatorApi?: boolean;
  rotateRefreshTokens?: boolean;
  requirePushedRequests?: boolean;
  jwks?: Record<string, unknown> | null;
  jwksUrl?: string | null;
  requirePrivateKeyJwt?: boolean;
  backchannelLogoutUrl?: string | null;
  packageName?: string;
  signatures?: string[];
  appStoreId?: string | null;
  bundleId?: string;
  selfRegistered: boolean;
  hasSecret: boolean;
  /** Set while the secret before the last rotation still works. */
  oldSecret: {
    expiresAt: string;
    lastUsedAt: string | null;
  } | null;
}

export interface ClientWithSecret {
  id: string;
  applicationId: string;
  /** It says which of the optional fields a client has. */
  type: 'web' | 'device' | 'android' | 'ios' | 'browser' | 'native';
  strict: boolean | null;
  defaultScopes: string[];
  tokenStyle: 'lwa' | 'standard' | null;
  requireDpop: boolean;
  /** In seconds, or null for the default. */
  accessTokenLife: number | null;
  /** In seconds, or null for the default. */
  refreshGrace: number | null;
  /** In seconds, or null for the default. */
  refreshIdleLife: number | null;
  /** In seconds, or null for the default. */
  refreshTotalLife: number | null;
  returnUrls?: string[];
  logoutUrls?: string[];
  origins?: string[];
  implicit?: boolean;
  operatorApi?: boolean;
  rotateRefreshTokens?: boolean;
  requirePushedRequests?: boolean;
  jwks?: Record<string, unknown> | null;
  jwksUrl?: string | null;
  requirePrivateKeyJwt?: boolean;
  backchannelLogoutUrl?: string | null;
  packageName?: string;
  signatures?: string[];
  appStoreId?: string | null;
  bundleId?: string;
  selfRegistered: boolean;
  hasSecret: boolean;
  /** Set while the secret before the last rotation still works. */
  oldSecret: {
    expiresAt: string;
    lastUsedAt: string | null;
  } | null;
  /** Where it has one. No other answer shows it. */
  secret?: string;
}

export interface ApiKey {
  apiKey: string;
}

export interface Scope {
  /** The same as its name. */
  id: string;
  name: string;
  /** What the consent page says. */
  description: string;
  /** The same in other languages, by their tags. */
  descriptions: Record<string, unknown>;
  /** Who grants it. */
  subject: 'user' | 'client';
  /** The account's claims that it releases. */
  claims: string[];
}

export interface Api {
  id: string;
  /** What apps send as `resource`. */
  url: string;
  name: string;
  scopes: string[];
  tokenFormat: 'opaque' | 'jwt';
  /** In seconds, or null for the default. */
  accessTokenLife: number | null;
  /** Whether clients that registered themselves may use it. */
  selfRegistered: boolean;
  revealAccountId: boolean;
  /** The web clients that may introspect its tokens. */
  clients: string[];
}

export interface Provider {
  id: string;
  name: string;
  issuer: string;
  clientId: string;
  scopes: string[];
  accountIdClaim: string | null;
  claims: string[];
  /** Then only the seed can change it. */
  seeded: boolean;
}

export interface NoticeEndpoint {
  id: string;
  /** Null for one of your own. */
  applicationId: string | null;
  url: string;
  /** Only in the answer to the call that made or changed it. */
  secret?: string;
  /** Set while every try fails. */
  failingSince: string | null;
  /** Set after a 410, or days of failure. */
  switchedOffAt: string | null;
}

export interface Delivery {
  /** Its `webhook-id`. */
  id: string;
  type: string;
  createdAt: string;
  state: 'pending' | 'delivered' | 'failed';
  attempts: number;
  /** Of the last try: a status, or timeout, notPublic, certificate or unreachable. */
  outcome: string | null;
}

export interface AuditEvent {
  id: string;
  at: string;
  event: string;
  /** Foyer's own id for the account, which outlasts it. */
  userId: string | null;
  accountId: string | null;
  email: string | null;
  /** What was done, or what it was done to. */
  subject: string | null;
  /** `key:` and a key's name, or `id:` and an admin's account id. */
  actor: string | null;
  ipAddress: string | null;
}

export interface SigningKey {
  id: string;
  signs: 'tokens' | 'jwts';
  current: boolean;
  createdAt: string;
}

export interface SignedInUser {
  /** Your own id for the user. It must never change, nor pass to someone else. */
  accountId: AccountId;
  name?: string | null;
  email?: string | null;
  /** False for a new address, unless set. */
  emailVerified?: true | false | 1 | 0 | null;
  postalCode?: string | null;
  /** Unique without regard to case. It can be replaced, but not cleared. */
  username?: string | null;
  givenName?: string | null;
  familyName?: string | null;
  /** A URL. */
  picture?: string | null;
  /** A tag such as `de`, for their pages and mail. They can change it. */
  language?: string | null;
  /** Up to 4 kB of JSON. It replaces all the claims that the account had. */
  claims?: Record<string, unknown> | null;
  /** When they last proved who they are: a time, or seconds since 1970. Now, unless set. */
  authTime?: number | Date | string | null;
  /** How they proved it, such as pwd and otp. */
  amr?: string[] | null;
  /** Lets later logins in this browser skip your site. */
  remember?: true | false | 1 | 0 | null;
}

export interface UserSearch {
  search?: string;
  /** How many items a page has at most. */
  limit?: number;
  /** The `nextCursor` of the page before. */
  cursor?: string | null;
}

export interface NewUser {
  /** Foyer makes one, unless set. */
  accountId?: AccountId;
  name?: string | null;
  email?: string | null;
  /** False for a new address, unless set. */
  emailVerified?: true | false | 1 | 0 | null;
  postalCode?: string | null;
  /** Unique without regard to case. It can be replaced, but not cleared. */
  username?: string | null;
  givenName?: string | null;
  familyName?: string | null;
  /** A URL. */
  picture?: string | null;
  /** A tag such as `de`, for their pages and mail. They can change it. */
  language?: string | null;
  /** Up to 4 kB of JSON. It replaces all the claims that the account had. */
  claims?: Record<string, unknown> | null;
  /** For Foyer's own sign-in form. It needs an `email`. */
  password?: string;
  disabled?: true | false | 1 | 0 | null;
  /** Whether they may set up a company in the App Console. */
  consoleAllowed?: true | false | 1 | 0 | null;
}

export interface UserImport {
  users: {
    accountId?: string | number | null;
    email?: string | null;
    name?: string | null;
    postalCode?: string | null;
    username?: string | null;
    givenName?: string | null;
    familyName?: string | null;
    picture?: string | null;
    password?: string | null;
    claims?: Record<string, unknown> | null;
    /** Of any kind that needs no pepper or signer key. */
    passwordHash?: string | null;
    /** Of their authenticator app, in Base32. */
    totpSecret?: string | null;
    /** True if it is left out, and false if it is null. */
    emailVerified?: boolean | null;
    disabled?: boolean | null;
  }[];
  /** Checks the users, and changes nothing. */
  dryRun?: boolean | null;
  /** For people who sign in elsewhere. */
  allowNoPassword?: boolean | null;
  /** Changes the users that differ. */
  update?: boolean | null;
  /** Also adds users that were deleted here. */
  restoreDeleted?: boolean | null;
}

export interface UserChanges {
  name?: string | null;
  email?: string | null;
  /** False for a new address, unless set. */
  emailVerified?: true | false | 1 | 0 | null;
  postalCode?: string | null;
  /** Unique without regard to case. It can be replaced, but not cleared. */
  username?: string | null;
  givenName?: string | null;
  familyName?: string | null;
  /** A URL. */
  picture?: string | null;
  /** A tag such as `de`, for their pages and mail. They can change it. */
  language?: string | null;
  /** Up to 4 kB of JSON. It replaces all the claims that the account had. */
  claims?: Record<string, unknown> | null;
  disabled?: true | false | 1 | 0 | null;
  /** Whether they may set up a company in the App Console. */
  consoleAllowed?: true | false | 1 | 0 | null;
}

export interface NewPassword {
  /** Foyer makes one, unless set. */
  password?: string;
}

export interface PageOptions {
  /** How many items a page has at most. */
  limit?: number;
  /** The `nextCursor` of the page before. */
  cursor?: string | null;
}

export interface NewCompany {
  name: string;
  /** Each an account id, or a confirmed address. */
  members?: string[] | null;
}

export interface CompanyChanges {
  name?: string;
  /** Each an account id, or a confirmed address. */
  members?: string[] | null;
}

export interface NewMember {
  accountId: AccountId;
}

export interface ApplicationSearch {
  companyId?: string;
  /** How many items a page has at most. */
  limit?: number;
  /** The `nextCursor` of the page before. */
  cursor?: string | null;
}

export interface NewApplication {
  /** It cannot change, since the users' ids depend on it. */
  companyId: string;
  name: string;
  description?: string | null;
  privacyUrl: string;
  consentNote?: string | null;
  scopes?: string[] | null;
  firstParty?: boolean | null;
  allowedGroups?: string[] | null;
  /** Token and profile calls a minute, or null for no limit. */
  rate?: number | string | null;
  /** Where it is told what happens to its users. The secret is made unless given. */
  notices?: {
    url: string;
    secret?: string;
  } | null;
  /** Whether its logins and tokens are refused. */
  suspended?: boolean | null;
  /** A change of name, logo or return hosts takes it off, unless it is set too. */
  verified?: boolean | null;
}

export interface ApplicationChanges {
  /** It cannot change, since the users' ids depend on it. */
  companyId?: string;
  name?: string;
  description?: string | null;
  privacyUrl?: string;
  consentNote?: string | null;
  scopes?: string[] | null;
  firstParty?: boolean | null;
  allowedGroups?: string[] | null;
  /** Token and profile calls a minute, or null for no limit. */
  rate?: number | string | null;
  /** Where it is told what happens to its users. The secret is made unless given. */
  notices?: {
    url: string;
    secret?: string;
  } | null;
  /** Whether its logins and tokens are refused. */
  suspended?: boolean | null;
  /** A change of name, logo or return hosts takes it off, unless it is set too. */
  verified?: boolean | null;
}

export interface ClientSearch {
  applicationId?: string;
  /** How many items a page has at most. */
  limit?: number;
  /** The `nextCursor` of the page before. */
  cursor?: string | null;
}

export type NewClient =
  | {
      applicationId: string;
      type: 'web';
      /** Foyer makes one, unless set. */
      id?: string | null;
      strict?: boolean | null;
      defaultScopes?: string[] | null;
      tokenStyle?: 'lwa' | 'standard' | null;
      requireDpop?: boolean | null;
      accessTokenLife?: string | number | null;
      refreshGrace?: string | number | null;
      refreshIdleLife?: string | number | null;
      refreshTotalLife?: string | number | null;
      secret?: string | null;
      returnUrls?: string[] | null;
      logoutUrls?: string[] | null;
      origins?: string[] | null;
      implicit?: boolean | null;
      operatorApi?: boolean | null;
      rotateRefreshTokens?: boolean | null;
      requirePushedRequests?: boolean | null;
      jwks?: Record<string, unknown> | string | null;
      jwksUrl?: string | null;
      backchannelLogoutUrl?: string | null;
      requirePrivateKeyJwt?: boolean | null;
    }
  | {
      applicationId: string;
      type: 'device';
      /** Foyer makes one, unless set. */
      id?: string | null;
      strict?: boolean | null;
      defaultScopes?: string[] | null;
      tokenStyle?: 'lwa' | 'standard' | null;
      requireDpop?: boolean | null;
      accessTokenLife?: string | number | null;
      refreshGrace?: string | number | null;
      refreshIdleLife?: string | number | null;
      refreshTotalLife?: string | number | null;
      rotateRefreshTokens?: boolean | null;
    }
  | {
      applicationId: string;
      type: 'android';
      /** Foyer makes one, unless set. */
      id?: string | null;
      strict?: boolean | null;
      defaultScopes?: string[] | null;
      tokenStyle?: 'lwa' | 'standard' | null;
      requireDpop?: boolean | null;
      accessTokenLife?: string | number | null;
      refreshGrace?: string | number | null;
      refreshIdleLife?: string | number | null;
      refreshTotalLife?: string | number | null;
      rotateRefreshTokens?: boolean | null;
      requirePushedRequests?: boolean | null;
      returnUrls?: string[] | null;
      packageName: string;
      signatures: string[];
      appStoreId?: string | null;
    }
  | {
      applicationId: string;
      type: 'ios';
      /** Foyer makes one, unless set. */
      id?: string | null;
      strict?: boolean | null;
      defaultScopes?: string[] | null;
      tokenStyle?: 'lwa' | 'standard' | null;
      requireDpop?: boolean | null;
      accessTokenLife?: string | number | null;
      refreshGrace?: string | number | null;
      refreshIdleLife?: string | number | null;
      refreshTotalLife?: string | number | null;
      rotateRefreshTokens?: boolean | null;
      requirePushedRequests?: boolean | null;
      returnUrls?: string[] | null;
      bundleId: string;
    }
  | {
      applicationId: string;
      type: 'browser';
      /** Foyer makes one, unless set. */
      id?: string | null;
      strict?: boolean | null;
      defaultScopes?: string[] | null;
      tokenStyle?: 'lwa' | 'standard' | null;
      requireDpop?: boolean | null;
      accessTokenLife?: string | number | null;
      refreshGrace?: string | number | null;
      refreshIdleLife?: string | number | null;
      refreshTotalLife?: string | number | null;
      returnUrls?: string[] | null;
      logoutUrls?: string[] | null;
      origins?: string[] | null;
      requirePushedRequests?: boolean | null;
    }
  | {
      applicationId: string;
      type: 'native';
      /** Foyer makes one, unless set. */
      id?: string | null;
      strict?: boolean | null;
      defaultScopes?: string[] | null;
      tokenStyle?: 'lwa' | 'standard' | null;
      requireDpop?: boolean | null;
      accessTokenLife?: string | number | null;
      refreshGrace?: string | number | null;
      refreshIdleLife?: string | number | null;
      refreshTotalLife?: string | number | null;
      returnUrls?: string[] | null;
      logoutUrls?: string[] | null;
      origins?: string[] | null;
      requirePushedRequests?: boolean | null;
    };

export type ClientChanges =
  | {
      applicationId?: string;
      type?: 'web';
      /** Foyer makes one, unless set. */
      id?: string | null;
      strict?: boolean | null;
      defaultScopes?: string[] | null;
      tokenStyle?: 'lwa' | 'standard' | null;
      requireDpop?: boolean | null;
      accessTokenLife?: string | number | null;
      refreshGrace?: string | number | null;
      refreshIdleLife?: string | number | null;
      refreshTotalLife?: string | number | null;
      secret?: string | null;
      returnUrls?: string[] | null;
      logoutUrls?: string[] | null;
      origins?: string[] | null;
      implicit?: boolean | null;
      operatorApi?: boolean | null;
      rotateRefreshTokens?: boolean | null;
      requirePushedRequests?: boolean | null;
      jwks?: Record<string, unknown> | string | null;
      jwksUrl?: string | null;
      backchannelLogoutUrl?: string | null;
      requirePrivateKeyJwt?: boolean | null;
    }
  | {
      applicationId?: string;
      type?: 'device';
      /** Foyer makes one, unless set. */
      id?: string | null;
      strict?: boolean | null;
      defaultScopes?: string[] | null;
      tokenStyle?: 'lwa' | 'standard' | null;
      requireDpop?: boolean | null;
      accessTokenLife?: string | number | null;
      refreshGrace?: string | number | null;
      refreshIdleLife?: string | number | null;
      refreshTotalLife?: string | number | null;
      rotateRefreshTokens?: boolean | null;
    }
  | {
      applicationId?: string;
      type?: 'android';
      /** Foyer makes one, unless set. */
      id?: string | null;
      strict?: boolean | null;
      defaultScopes?: string[] | null;
      tokenStyle?: 'lwa' | 'standard' | null;
      requireDpop?: boolean | null;
      accessTokenLife?: string | number | null;
      refreshGrace?: string | number | null;
      refreshIdleLife?: string | number | null;
      refreshTotalLife?: string | number | null;
      rotateRefreshTokens?: boolean | null;
      requirePushedRequests?: boolean | null;
      returnUrls?: string[] | null;
      packageName?: string;
      signatures?: string[];
      appStoreId?: string | null;
    }
  | {
      applicationId?: string;
      type?: 'ios';
      /** Foyer makes one, unless set. */
      id?: string | null;
      strict?: boolean | null;
      defaultScopes?: string[] | null;
      tokenStyle?: 'lwa' | 'standard' | null;
      requireDpop?: boolean | null;
      accessTokenLife?: string | number | null;
      refreshGrace?: string | number | null;
      refreshIdleLife?: string | number | null;
      refreshTotalLife?: string | number | null;
      rotateRefreshTokens?: boolean | null;
      requirePushedRequests?: boolean | null;
      returnUrls?: string[] | null;
      bundleId?: string;
    }
  | {
      applicationId?: string;
      type?: 'browser';
      /** Foyer makes one, unless set. */
      id?: string | null;
      strict?: boolean | null;
      defaultScopes?: string[] | null;
      tokenStyle?: 'lwa' | 'standard' | null;
      requireDpop?: boolean | null;
      accessTokenLife?: string | number | null;
      refreshGrace?: string | number | null;
      refreshIdleLife?: string | number | null;
      refreshTotalLife?: string | number | null;
      returnUrls?: string[] | null;
      logoutUrls?: string[] | null;
      origins?: string[] | null;
      requirePushedRequests?: boolean | null;
    }
  | {
      applicationId?: string;
      type?: 'native';
      /** Foyer makes one, unless set. */
      id?: string | null;
      strict?: boolean | null;
      defaultScopes?: string[] | null;
      tokenStyle?: 'lwa' | 'standard' | null;
      requireDpop?: boolean | null;
      accessTokenLife?: string | number | null;
      refreshGrace?: string | number | null;
      refreshIdleLife?: string | number | null;
      refreshTotalLife?: string | number | null;
      returnUrls?: string[] | null;
      logoutUrls?: string[] | null;
      origins?: string[] | null;
      requirePushedRequests?: boolean | null;
    };

export interface SecretRotation {
  /** Foyer makes one, unless set. */
  secret?: string | null;
  /** For how long the present secret goes on working. */
  keepOldDays?: number | null;
}

export interface NewScope {
  name: string;
  description: string;
  /** By language tag. A page in any other language has `description`. */
  descriptions?: Record<string, unknown> | null;
  subject?: 'user' | 'client' | null;
  claims?: string[] | null;
}

export interface ScopeChanges {
  name?: string;
  description?: string;
  /** By language tag. A page in any other language has `description`. */
  descriptions?: Record<string, unknown> | null;
  subject?: 'user' | 'client' | null;
  claims?: string[] | null;
}

export interface NewApi {
  url: string;
  name: string;
  scopes?: string[] | null;
  tokenFormat?: 'opaque' | 'jwt' | null;
  accessTokenLife?: string | number | null;
  selfRegistered?: boolean | null;
  revealAccountId?: boolean | null;
  clients?: string[] | null;
}

export interface ApiChanges {
  url?: string;
  name?: string;
  scopes?: string[] | null;
  tokenFormat?: 'opaque' | 'jwt' | null;
  accessTokenLife?: string | number | null;
  selfRegistered?: boolean | null;
  revealAccountId?: boolean | null;
  clients?: string[] | null;
}

export interface NewProvider {
  id: string;
  name: string;
  issuer: string;
  clientId: string;
  clientSecret: string;
  scopes?: string[] | null;
  accountIdClaim?: string | null;
  claims?: string[] | null;
}

export interface ProviderChanges {
  id?: string;
  name?: string;
  issuer?: string;
  clientId?: string;
  clientSecret?: string;
  scopes?: string[] | null;
  accountIdClaim?: string | null;
  claims?: string[] | null;
}

export interface NewNoticeEndpoint {
  url: string;
  secret?: string | null;
}

export interface NoticeEndpointChanges {
  url?: string;
  secret?: string | null;
}

export interface AuditSearch {
  /** An address or an account id, or for a deleted account the `userId` of its events. */
  user?: string;
  /** A kind of event, such as signed-in. */
  event?: string;
  /** A key's name, or an admin's address. */
  actor?: string;
  /** An ISO 8601 day, which is in UTC, or time. */
  since?: string;
  /** The same. A day is included whole, and a time is not included. */
  until?: string;
  /** How many items a page has at most. */
  limit?: number;
  /** The `nextCursor` of the page before. */
  cursor?: string | null;
}

export interface Revocation {
  all: true;
}
