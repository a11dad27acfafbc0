import { mac, sameMac } from '../../platform/crypto.js';
import type { Keyring } from '../../platform/keyring.js';
import { fillRandomly } from '../../platform/random.js';
import type { Grant } from '../../store/oauth/grants.js';
import { signInMethods, splitScope } from '../../store/tables.js';

// A token is its prefix, then a payload in base64url, then an HMAC-SHA-256 of both as written, so that no second
// spelling of a token is valid. Issued tokens outlive releases: a change to this layout needs a new version.

const VERSION = 1;
/** The same, but after the scope come a byte of length and the `amr` values of a sign-in elsewhere. */
const VERSION_WITH_AMR = 2;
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

const kinds = {
  access: { prefix: 'Atza|', byte: 1 },
  refresh: { prefix: 'Atzr|', byte: 2 },
  client: { prefix: 'Atc|', byte: 3 },
} as const;

export type TokenKind = keyof typeof kinds;

export interface TokenClaims {
  kind: TokenKind;
  grant: Grant;
  /** Counts the rotations of a refresh token in strict mode, and is 0 for any other token. */
  generation: number;
  issuedAt: number;
  /** Undefined for a token that does not expire. */
  expiresAt: number | undefined;
}

export function encodeToken(keys: Keyring, { kind, grant, generation, issuedAt, expiresAt }: TokenClaims): string {
  const key = keys.currentTokenKey();
  const scope = grant.scopes.join(' ');
  const scopeEnd = at.scope + scope.length;
  const amr = grant.amr?.join(' ');
  const textEnd = amr ? scopeEnd + 1 + amr.length : scopeEnd;
  // Whole base64 groups, so that the payload and the MAC read as one base64url text.
  const length = Math.ceil(Math.max(textEnd + MIN_RANDOM_BYTES, MIN_PAYLOAD_BYTES) / 3) * 3;
  // From Node's pool, where `Buffer.alloc` would call the allocator.
  const payload = Buffer.allocUnsafe(length).fill(0);
  payload.writeUInt8(amr ? VERSION_WITH_AMR : VERSION, at.version);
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
  payload.write(scope, at.scope, 'latin1');
  if (amr) payload.write(amr, payload.writeUInt8(amr.length, scopeEnd), 'latin1');
  fillRandomly(payload, textEnd);
  const signed = kinds[kind].prefix + payload.toString('base64url');
  return signed + mac(key.material, signed);
}

/** The kind that a text claims to be, by its prefix alone. */
function claimedKind(token: string): TokenKind | undefined {
  if (token.startsWith(kinds.access.prefix)) return 'access';
  if (token.startsWith(kinds.refresh.prefix)) return 'refresh';
  return token.startsWith(kinds.client.prefix) ? 'client' : undefined;
}

/** The claims of a token that we signed, whether or not it still holds. Undefined for any other text. */
export function decodeToken(keys: Keyring, token: string): TokenClaims | undefined {
  const kind = claimedKind(token);
  if (!kind || token.length < MIN_TOKEN_LENGTH || token.length > MAX_TOKEN_LENGTH) return undefined;
  const signed = token.slice(0, -MAC_LENGTH);
  const payload = Buffer.from(signed.slice(kinds[kind].prefix.length), 'base64url');
  const hasAmr = payload[at.version] === VERSION_WITH_AMR;
  if (payload.length < MIN_PAYLOAD_BYTES || (payload[at.version] !== VERSION && !hasAmr)) return undefined;
  const key = keys.tokenKey(payload.readUInt32BE(at.keyId));
  if (!key || !sameMac(token.slice(-MAC_LENGTH), mac(key.material, signed))) return undefined;

  const scopeEnd = at.scope + payload.readUInt16BE(at.scopeLength);
  return {
    kind,
    grant: {
      id: payload.toString('hex', at.grantId, at.grantId + ID_BYTES),
      authorizationId: payload.toString('hex', at.authorizationId, at.authorizationId + ID_BYTES),
      clientRef: payload.toString('hex', at.clientRef, at.clientRef + ID_BYTES),
      scopes: splitScope(payload.toString('latin1', at.scope, scopeEnd)),
      signedInAt: payload.readUIntBE(at.signedInAt, TIME_BYTES),
      method: signInMethods[payload.readUInt8(at.method)] ?? 'password',
      amr: hasAmr
        ? payload.toString('latin1', scopeEnd + 1, scopeEnd + 1 + payload.readUInt8(scopeEnd)).split(' ')
        : undefined,
    },
    generation: payload.readUInt32BE(at.generation),
    issuedAt: payload.readUIntBE(at.issuedAt, TIME_BYTES),
    expiresAt: payload.readUIntBE(at.expiresAt, TIME_BYTES) || undefined,
  };
}

/** Why `decodeToken` did not yield a token of the wanted kind, for the developer who sent it. */
export function unreadableTokenHint(token: string, wanted: TokenKind): string {
  if (/^At(za|zr|c)%(25)*7C/i.test(token)) return 'The token is still percent-encoded: %7C should be |.';
  const kind = claimedKind(token);
  if (kind === undefined) return `It does not start with ${kinds[wanted].prefix}.`;
  if (kind !== wanted)
    return `It is ${kind === 'access' ? 'an' : 'a'} ${kind} token. Send the one that starts with ${kinds[wanted].prefix}.`;
  return 'It was cut short or altered, or comes from another server.';
}
