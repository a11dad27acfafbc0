import { mac, sameMac } from '../../platform/crypto.js';
import type { Keyring, TokenKey } from '../../platform/keyring.js';
import { Memo } from '../../platform/memo.js';
import { fillRandomly } from '../../platform/random.js';
import type { TokenStyle } from '../../store/apps/clients.js';
import type { Grant } from '../../store/oauth/grants.js';
import { signInMethods, splitScope } from '../../store/tables.js';

// A token is its prefix, then a payload in base64url, then an HMAC-SHA-256 of both as written, so that no second
// spelling of a token is valid. Issued tokens outlive releases: a change to this layout needs a new version.

const VERSION = 1;
/** The same, but extras follow the scope: each a byte that names it, a byte of length and its text. A 0 ends them. */
const VERSION_WITH_EXTRAS = 2;
const extraNames = { amr: 1, loggedInAt: 2, apis: 3, keyThumbprint: 4, sid: 5 } as const;
const at = {
  version: 0,
  kind: 1,
  keyId: 2,
  issuedAt: 6,
  expiresAt: 12,
  clientRef: 18,
  authorizationId: 34,
  grantId: 50,
  signedInAt: 66,
  method: 72,
  generation: 73,
  scopeLength: 77,
  scope: 79,
} as const;
const TIME_BYTES = 6;
const ID_BYTES = 16;
const MAC_LENGTH = 43;
/** Random bytes follow the scope. They make each token unique, and at least as long as LWA promises. */
const MIN_RANDOM_BYTES = 16;
const MIN_PAYLOAD_BYTES = 228;
const MIN_TOKEN_LENGTH = 350;
const MAX_TOKEN_LENGTH = 2048;

/** The standard prefixes keep to the characters of RFC 6750 §2.1. */
const kinds = {
  access: { lwa: 'Atza|', standard: 'fya_', byte: 1 },
  refresh: { lwa: 'Atzr|', standard: 'fyr_', byte: 2 },
  client: { lwa: 'Atc|', standard: 'fyc_', byte: 3 },
} as const;

/** How every JWT begins: `{"` in base64url. */
export const JWT_START = 'eyJ';

/** The `generation` of the access token that a login ends in, whose first use is counted. */
export const FIRST_OF_LOGIN = 1;

export type TokenKind = keyof typeof kinds;

const prefixes = (['lwa', 'standard'] as const).flatMap((style) =>
  (Object.keys(kinds) as TokenKind[]).map((kind) => ({ kind, style, prefix: kinds[kind][style] })),
);

export interface TokenClaims {
  kind: TokenKind;
  grant: Grant;
  /** Counts the rotations of a refresh token, and is 0 or `FIRST_OF_LOGIN` for any other token. */
  generation: number;
  issuedAt: number;
  /** Undefined for a token that does not expire. */
  expiresAt: number | undefined;
  /** When the first refresh token of its line was issued, where the client's logins have a total life. */
  loggedInAt?: number;
  /** The DPoP key that it is bound to. */
  keyThumbprint?: string;
}

export function encodeToken(keys: Keyring, claims: TokenClaims, style: TokenStyle = 'lwa'): string {
  const { kind, grant, generation, issuedAt, expiresAt } = claims;
  const key = keys.currentTokenKey();
  const scope = grant.scopes.join(' ');
  const scopeEnd = at.scope + scope.length;
  const extras = extrasOf(claims);
  const textEnd = scopeEnd + extras.length;
  // Whole base64 groups, so that the payload and the MAC read as one base64url text.
  const length = Math.ceil(Math.max(textEnd + MIN_RANDOM_BYTES, MIN_PAYLOAD_BYTES) / 3) * 3;
  // From Node's pool, where `Buffer.alloc` would call the allocator.
  const payload = Buffer.allocUnsafe(length).fill(0);
  payload.writeUInt8(extras ? VERSION_WITH_EXTRAS : VERSION, at.version);
  payload.writeUInt8(kinds[kind].byte, at.kind);
  payload.writeUInt32BE(key.id, at.keyId);
  payload.writeUIntBE(issuedAt, at.issuedAt, TIME_BYTES);
  payload.writeUIntBE(expiresAt ?? 0, at.expiresAt, TIME_BYTES);
  payload.write(grant.clientRef, at.clientRef, ID_BYTES, 'hex');
  payload.write(grant.authorizationId, at.authorizationId, ID_BYTES, 'hex');
  payload.write(grant.id, at.grantId, ID_BYTES, 'hex');
  payload.writeUIntBE(grant.signedInAt, at.signedInAt, TIME_BYTES);
  payload.writeUInt8(signInMethods.indexOf(grant.method), at.method);
  payload.writeUInt32BE(generation, at.generation);
  payload.writeUInt16BE(scope.length, at.scopeLength);
  payload.write(scope + extras, at.scope, 'latin1');
  fillRandomly(payload, textEnd);
  const signed = kinds[kind][style] + payload.toString('base64url');
  return signed + mac(key.material, signed);
}

function extrasOf({ kind, grant, loggedInAt, keyThumbprint }: TokenClaims): string {
  const extra = (name: number, text: string | undefined): string =>
    text ? String.fromCharCode(name, text.length) + text : '';
  const all =
    extra(extraNames.amr, grant.amr?.join(' ')) +
    extra(extraNames.loggedInAt, loggedInAt?.toString(36)) +
    extra(extraNames.apis, grant.apis?.join(' ')) +
    extra(extraNames.keyThumbprint, keyThumbprint) +
    extra(extraNames.sid, kind === 'refresh' && grant.scopes.includes('openid') ? grant.sid : undefined);
  return all && `${all}\0`;
}

function readExtras(payload: Buffer, start: number): Record<number, string> {
  const extras: Record<number, string> = {};
  for (let position = start; payload.readUInt8(position) !== 0; ) {
    const end = position + 2 + payload.readUInt8(position + 1);
    extras[payload.readUInt8(position)] = payload.toString('latin1', position + 2, end);
    position = end;
  }
  return extras;
}

/** What a text claims to be, by its prefix alone. */
function claimedBy(token: string): (typeof prefixes)[number] | undefined {
  return prefixes.find(({ prefix }) => token.startsWith(prefix));
}

interface Verified {
  claims: Readonly<TokenClaims>;
  key: TokenKey;
}

const verified = new Memo<Verified>(20_000);

/** The claims of a token that we signed, whether or not it still holds. Undefined for any other text. */
export function decodeToken(keys: Keyring, token: string): Readonly<TokenClaims> | undefined {
  const known = verified.get(token);
  // Its key may have been retired since, or be that of another provider in this process.
  if (known && keys.tokenKey(known.key.id)?.material.equals(known.key.material)) return known.claims;
  const found = verify(keys, token);
  if (found) verified.keep(token, found);
  return found?.claims;
}

function verify(keys: Keyring, token: string): Verified | undefined {
  const claimed = claimedBy(token);
  if (!claimed || token.length < MIN_TOKEN_LENGTH || token.length > MAX_TOKEN_LENGTH) return undefined;
  const signed = token.slice(0, -MAC_LENGTH);
  const payload = Buffer.from(signed.slice(claimed.prefix.length), 'base64url');
  const hasExtras = payload[at.version] === VERSION_WITH_EXTRAS;
  if (payload.length < MIN_PAYLOAD_BYTES || (payload[at.version] !== VERSION && !hasExtras)) return undefined;
  const key = keys.tokenKey(payload.readUInt32BE(at.keyId));
  if (!key || !sameMac(token.slice(-MAC_LENGTH), mac(key.material, signed))) return undefined;

  const scopeEnd = at.scope + payload.readUInt16BE(at.scopeLength);
  const extras = hasExtras ? readExtras(payload, scopeEnd) : undefined;
  const loggedInAt = extras?.[extraNames.loggedInAt];
  const claims: TokenClaims = {
    kind: claimed.kind,
    grant: {
      id: payload.toString('hex', at.grantId, at.grantId + ID_BYTES),
      authorizationId: payload.toString('hex', at.authorizationId, at.authorizationId + ID_BYTES),
      clientRef: payload.toString('hex', at.clientRef, at.clientRef + ID_BYTES),
      scopes: splitScope(payload.toString('latin1', at.scope, scopeEnd)),
      signedInAt: payload.readUIntBE(at.signedInAt, TIME_BYTES),
      method: signInMethods[payload.readUInt8(at.method)] ?? 'password',
      amr: extras?.[extraNames.amr]?.split(' '),
      apis: extras?.[extraNames.apis]?.split(' '),
      sid: extras?.[extraNames.sid],
    },
    generation: payload.readUInt32BE(at.generation),
    issuedAt: payload.readUIntBE(at.issuedAt, TIME_BYTES),
    expiresAt: payload.readUIntBE(at.expiresAt, TIME_BYTES) || undefined,
    loggedInAt: loggedInAt === undefined ? undefined : Number.parseInt(loggedInAt, 36),
    keyThumbprint: extras?.[extraNames.keyThumbprint],
  };
  return { claims, key };
}

/** The link that a refresh token names, if the key that it names has been retired. Nothing vouches for it. */
export function linkNamedByOrphan(
  keys: Keyring,
  token: string,
): Pick<Grant, 'clientRef' | 'authorizationId'> | undefined {
  const claimed = claimedBy(token);
  if (claimed?.kind !== 'refresh' || token.length < MIN_TOKEN_LENGTH || token.length > MAX_TOKEN_LENGTH)
    return undefined;
  const payload = Buffer.from(token.slice(claimed.prefix.length), 'base64url');
  if (payload.length < MIN_PAYLOAD_BYTES) return undefined;
  const keyId = payload.readUInt32BE(at.keyId);
  if (keyId > keys.currentTokenKey().id || keys.tokenKey(keyId)) return undefined;
  return {
    clientRef: payload.toString('hex', at.clientRef, at.clientRef + ID_BYTES),
    authorizationId: payload.toString('hex', at.authorizationId, at.authorizationId + ID_BYTES),
  };
}

/** Why `decodeToken` did not yield a token of the wanted kind, for the developer who sent it. */
export function unreadableTokenHint(token: string, wanted: TokenKind): string {
  if (/^At(za|zr|c)%(25)*7C/i.test(token)) return 'The token is still percent-encoded: %7C should be |.';
  if (token.startsWith(JWT_START))
    return wanted === 'access'
      ? 'It is a JWT, but no access token of this server. An ID token will not do.'
      : 'It is a JWT, which no refresh token is.';
  const { kind, style = 'lwa' } = claimedBy(token) ?? {};
  if (kind === undefined) return `It does not start with ${kinds[wanted].lwa} or ${kinds[wanted].standard}.`;
  if (kind !== wanted)
    return `It is ${kind === 'access' ? 'an' : 'a'} ${kind} token. Send the one that starts with ${kinds[wanted][style]}.`;
  return 'It was cut short or altered, or comes from another server.';
}
