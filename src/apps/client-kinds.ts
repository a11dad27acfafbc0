import type { ClientSettings, ClientType } from '../store/apps/clients.js';

export type GrantName = 'code' | 'implicit' | 'refresh' | 'device' | 'clientCredentials';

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
  installedApp?(settings: Settings): InstalledApp;
}

const clientKinds: { [Type in ClientType]: ClientKind<Extract<ClientSettings, { type: Type }>> } = {
  web: { keepsSecret: true, grants: ['code', 'implicit', 'refresh', 'clientCredentials'], startsRemembered: false },
  device: { keepsSecret: false, grants: ['device', 'refresh'], startsRemembered: false },
  android: {
    keepsSecret: false,
    grants: ['code', 'refresh'],
    startsRemembered: true,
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
    installedApp: ({ bundleId }) => ({
      id: bundleId,
      builtInReturnUri: `amzn-${bundleId}://?methodName=signin`,
      statement: { bundleId },
    }),
  },
};

export const clientTypes = Object.keys(clientKinds) as [ClientType, ...ClientType[]];

export function kindOf({ type }: Pick<ClientSettings, 'type'>): ClientKind {
  return clientKinds[type];
}

export function mayUseGrant(settings: Pick<ClientSettings, 'type'>, grant: GrantName): boolean {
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

export function originsOf(settings: ClientSettings): string[] {
  return 'origins' in settings ? settings.origins : [];
}

export function isBrowserApp(settings: ClientSettings): boolean {
  return 'implicit' in settings && settings.implicit;
}

/** Undefined for a kind that cannot be one. */
export function asOperatorApi(settings: ClientSettings, operatorApi: boolean): ClientSettings | undefined {
  return 'operatorApi' in settings ? { ...settings, operatorApi } : undefined;
}

export function isOperatorApi(settings: ClientSettings): boolean {
  return 'operatorApi' in settings && settings.operatorApi;
}
