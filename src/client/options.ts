import { LoginError } from './error.js';

const paths = {
  authorize: '/ap/oa',
  token: '/auth/o2/token',
  profile: '/user/profile',
  tokenInfo: '/auth/o2/tokeninfo',
  codePair: '/auth/o2/create/codepair',
  logout: '/auth/relyingPartyLogout',
} as const;

export type EndpointName = keyof typeof paths;

export interface LoginClientOptions {
  /** The provider's public URL. Without it, give each endpoint that you use. */
  url?: string;
  endpoints?: Partial<Record<EndpointName, string>>;
  clientId: string;
  /** Web clients have one; device and mobile clients do not. */
  clientSecret?: string;
  /** A registered return URL, for `startLogin`. */
  redirectUri?: string;
  /** For each request, answer included. 10,000 unless set. */
  timeoutMs?: number;
  fetch?: typeof fetch;
  /** Lets secrets and tokens travel unencrypted to a host that is not this machine. */
  dangerouslyAllowHttp?: boolean;
}

export function issuerOf({ url }: LoginClientOptions): string | undefined {
  const parsed = url === undefined ? undefined : parseUrl('url', url);
  return parsed && parsed.origin + parsed.pathname.replace(/\/+$/, '');
}

export function endpointOf(options: LoginClientOptions, name: EndpointName): string {
  const issuer = issuerOf(options);
  const endpoint = options.endpoints?.[name] ?? (issuer && issuer + paths[name]);
  if (!endpoint) throw new LoginError('invalid_options', `Give url or endpoints.${name}. There is no default host.`);
  return endpoint;
}

/** Finds mistakes when the client is made, not at the first user's login. */
export function checkOptions(options: LoginClientOptions): void {
  if (typeof options?.clientId !== 'string' || !options.clientId)
    throw new LoginError('invalid_options', 'Give a clientId.');
  if (options.clientSecret !== undefined && typeof options.clientSecret !== 'string')
    throw new LoginError('invalid_options', 'clientSecret must be text. Put it in quotes.');
  const endpoints = Object.entries(options.endpoints ?? {}).filter(([, url]) => url !== undefined);
  const unknown = endpoints.find(([name]) => !Object.hasOwn(paths, name));
  if (unknown) {
    throw new LoginError(
      'invalid_options',
      `There is no endpoint "${unknown[0]}". Use: ${Object.keys(paths).join(', ')}.`,
    );
  }
  const urls = options.url === undefined ? endpoints : [['url', options.url] as const, ...endpoints];
  if (urls.length === 0) throw new LoginError('invalid_options', 'Give url or endpoints. There is no default host.');
  for (const [name, text] of urls) {
    const { protocol, hostname } = parseUrl(name, text);
    const isLoopback = ['localhost', '127.0.0.1', '[::1]'].includes(hostname);
    if (protocol === 'http:' && !isLoopback && !options.dangerouslyAllowHttp) {
      throw new LoginError('invalid_options', `${name} must use https://, unless it is on this machine.`);
    }
  }
  if (options.redirectUri !== undefined && !URL.canParse(options.redirectUri)) {
    throw new LoginError('invalid_options', 'redirectUri must be a whole URL, as it is registered.');
  }
  if (options.timeoutMs !== undefined && !(options.timeoutMs > 0 && options.timeoutMs < 2 ** 31)) {
    throw new LoginError('invalid_options', 'timeoutMs must be a positive number of milliseconds.');
  }
}

function parseUrl(name: string, text: string): URL {
  if (/^\s*https?:\/\//i.test(text) && URL.canParse(text)) return new URL(text);
  throw new LoginError('invalid_options', `${name} must be a whole URL, such as https://login.example.com.`);
}

export type Scope = string | string[];

export interface ScopeOptions {
  /** `profile` unless set. */
  scope?: Scope;
  /** Scopes that the user may untick. */
  optionalScope?: Scope;
}

export function namesIn(scope: Scope): string[] {
  return [scope].flat().flatMap((part) => part.split(/\s+/).filter(Boolean));
}

export function scopeParameters({ scope = 'profile', optionalScope = [] }: ScopeOptions): Record<string, string> {
  const optional = namesIn(optionalScope);
  const parameters = { scope: [...new Set([...namesIn(scope), ...optional])].join(' ') };
  const scopeData = Object.fromEntries(optional.map((name) => [name, { essential: false }]));
  return optional.length > 0 ? { ...parameters, scope_data: JSON.stringify(scopeData) } : parameters;
}
