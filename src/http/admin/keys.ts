// Who is calling, and whether they may.
import type { FastifyReply, FastifyRequest } from 'fastify';
import { OAuthError } from '../../oauth/errors.js';
import { findAdminKey } from '../../operator/doors/admin-keys.js';
import { SECOND } from '../../platform/clock.js';
import { sameSecret } from '../../platform/crypto.js';
import type { HttpDeps } from '../requests/deps.js';
import { bearerTokenOf } from '../requests/params.js';
import { type Group, rightFor } from './endpoint.js';

const GUESSED = 'admin-key';

/** FOYER_ADMIN_KEY has no name, and every right. */
export type Key = { name: string; rights: string[] } | { name?: undefined };

export async function requireKey(deps: HttpDeps, request: FastifyRequest, reply: FastifyReply): Promise<Key> {
  const presented = bearerTokenOf(request);
  if (presented && deps.adminKey !== undefined && sameSecret(presented, deps.adminKey)) return {};
  const named = presented && (await findAdminKey(deps, presented));
  if (named) return named;
  reply.header('www-authenticate', 'Bearer realm="admin"');
  throw keyRefusal(deps, request);
}

export function requireRight(key: Key, collection: Group['collection'], method: string): void {
  if (key.name === undefined) return;
  if (collection === 'installation')
    throw new OAuthError('forbidden', 'No right allows this call. It needs the key in FOYER_ADMIN_KEY.');
  const right = rightFor(collection, method);
  if (!key.rights.includes(right))
    throw new OAuthError('forbidden', `This call needs the right ${right}, which the key ${key.name} lacks.`);
}

/** A right key is never slowed: every login needs it, and a guesser may share the site's address. */
function keyRefusal({ secretGuesses, adminKey }: HttpDeps, request: FastifyRequest): OAuthError {
  const refuse = (description: string): OAuthError => new OAuthError('invalid_token', description, { status: 401 });
  if (!bearerTokenOf(request)) return refuse('Send the admin key as a Bearer header.');
  const wait = secretGuesses.waitFor(GUESSED, () => request.ip);
  if (wait > 0)
    return new OAuthError('too_many_requests', 'Too many wrong admin keys came from this address.', {
      retryAfterSeconds: Math.ceil(wait / SECOND),
    });
  secretGuesses.count(GUESSED, request.ip);
  return refuse(
    adminKey
      ? "The admin key is wrong, revoked or expired. Send the one in FOYER_ADMIN_KEY, or one from 'foyer admin-keys add'."
      : "This server has no admin key like this one. Make one with 'foyer admin-keys add', or start it with FOYER_ADMIN_KEY.",
  );
}
