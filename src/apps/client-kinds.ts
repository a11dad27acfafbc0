import type { ClientSettings, ClientType, TokenStyle } from '../store/apps/clients.js';
import type { PortRule } from './url-matching.js';

export type GrantName = 'code' | 'implicit' | 'idToken' | 'refresh' | 'device' | 'clientCredentials';

/** An app that is installed on a phone, as its system knows it. */
export interface InstalledApp {
  id: string;
  /** The return URI that it has without registering it. */
  builtInReturnUri: string;
  /** Of its signing certificates, where the system has such. */
  signatures?: string[];
  /** What its API key says of it. */
  statement: Record<string, string | string[] | undefined>;
}

/** What a kind of client may do. Code asks this table, and never compares a client's `type`. */
export interface ClientKind<Settings extends ClientSettings = ClientSettings> {
  keepsSecret: boolean;
  grants: GrantName[];
  /** Whether "Keep me signed in" starts ticked, which is what gives a phone's other apps single sign-on. */
  startsRemembered: boolean;
  /** What its tokens look like, unless it says otherwise. */
  tokenStyle: TokenStyle;
  /** Whether it needs PKCE with S256, and its refresh tokens rotate, even outside strict mode. */
  isAlwaysGuarded?: true;
  /** Whether it listens on the user's own computer, on `localhost` and whichever port is free. */
  listensLocally?: true;
  /** Whether nobody vouches for it, so that it always gets the consent page, and only the APIs that are open to such. */
  registersItself?: true;
  installedApp?(settings: Settings): InstalledApp;
}

const clientKinds: { [Type in ClientType]: ClientKind<Extract<ClientSettings, { type: Type }>> } = {
  web: {
    keepsSecret: true,
    grants: ['code', 'implicit', 'idToken', 'refresh', 'clientCredentials'],
    startsRemembered: false,
    tokenStyle: 'lwa',
  },
  device: { keepsSecret: false, grants: ['device', 'refresh'], startsRemembered: false, tokenStyle: 'lwa' },
  android: {
    keepsSecret: false,
    grants: ['code', 'refresh'],
    startsRemembered: true,
    tokenStyle: 'lwa',
    installedApp: ({ packageName, signatures, appStoreId }) => ({
      id: packageName,
      builtInReturnUri: `amzn://${packageName}`,
      signatures,
      statement: { packageName, signatures, appStoreId: appStoreId ?? undefined },
    }),
  },
  ios: {
    keepsSecret: false,
    grants: ['code', 'refresh'],
    startsRemembered: true,
    tokenStyle: 'lwa',
    installedApp: ({ bundleId }) => ({
      id: bundleId,
      builtInReturnUri: `amzn-${bundleId}://?methodName=signin`,
      statement: { bundleId },
    }),
  },
  browser: {
    keepsSecret: false,
    grants: ['code', 'refresh'],
    startsRemembered: false,
    tokenStyle: 'standard',
    isAlwaysGuarded: true,
  },
  native: {
    keepsSecret: false,
    grants: ['code', 'device', 'refresh'],
    startsRemembered: false,
    tokenStyle: 'standard',
    isAlwaysGuarded: true,
    listensLocally: true,
  },
};

export const clientTypes = Object.keys(clientKinds) as [ClientType, ...ClientType[]];

type KindSettings = Pick<ClientSettings, 'type' | 'selfRegistered'>;

export function kindOf({ type, selfRegistered }: KindSettings): ClientKind {
  const kind = clientKinds[type];
  if (!selfRegistered) return kind;
  const grants: GrantName[] = selfRegistered.usesDevices ? ['code', 'device', 'refresh'] : ['code', 'refresh'];
  return { ...clientKinds.native, keepsSecret: kind.keepsSecret, grants, registersItself: true };
}

export function mayUseGrant(settings: KindSettings, grant: GrantName): boolean {
  return kindOf(settings).grants.includes(grant);
}

export function installedAppOf(settings: ClientSettings): InstalledApp | undefined {
  return kindOf(settings).installedApp?.(settings);
}

// A kind that lacks one of these settings has it empty, or off.

export function returnUrlsOf(settings: ClientSettings): string[] {
  const builtIn = installedAppOf(settings)?.builtInReturnUri;
  const registered = 'returnUrls' in settings ? settings.returnUrls : [];
  return builtIn ? [builtIn, ...registered] : registered;
}

export function logoutUrlsOf(settings: ClientSettings): string[] {
  return 'logoutUrls' in settings ? settings.logoutUrls : [];
}

export function backchannelLogoutUrlOf(settings: Partial<ClientSettings>): string | undefined {
  return ('backchannelLogoutUrl' in settings && settings.backchannelLogoutUrl) || undefined;
}

export function originsOf(settings: ClientSettings): string[] {
  return 'origins' in settings ? settings.origins : [];
}

export function portRuleOf(settings: ClientSettings): PortRule {
  return kindOf(settings).listensLocally ? 'anyLocalPort' : 'anyLoopbackPort';
}

export function publicKeysOf(settings: ClientSettings): { jwks?: string | null; jwksUrl?: string | null } {
  return 'jwks' in settings || 'jwksUrl' in settings ? settings : {};
}

export function requiresPrivateKeyJwt(settings: ClientSettings): boolean {
  return 'requirePrivateKeyJwt' in settings && settings.requirePrivateKeyJwt === true;
}

export function isBrowserApp(settings: ClientSettings): boolean {
  return 'implicit' in settings && settings.implicit;
}

/** Undefined for a kind that cannot be one. */
export function asOperatorApi(settings: ClientSettings, operatorApi: boolean): ClientSettings | undefined {
  return 'operatorApi' in settings && !settings.selfRegistered ? { ...settings, operatorApi } : undefined;
}

export function isOperatorApi(settings: ClientSettings): boolean {
  return 'operatorApi' in settings && settings.operatorApi;
}
