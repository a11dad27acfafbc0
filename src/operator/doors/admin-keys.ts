import { inTransaction } from '../../access/deps.js';
import { DAY, MINUTE, SECOND } from '../../platform/clock.js';
import { parseDuration } from '../../platform/duration.js';
import { randomId, randomSecret } from '../../platform/random.js';
import { tidyLine } from '../../platform/typed-text.js';
import { isOutage } from '../../store/database.js';
import type { AdminKey } from '../../store/operator/admin-keys.js';
import { checkPagesCaller } from '../admins.js';
import { auditOperator, type OperatorDeps } from '../deps.js';
import { BadFieldError, ConflictError, ForbiddenError, NotFoundError } from '../refusals.js';

export const adminCollections = [
  'users',
  'login-requests',
  'companies',
  'applications',
  'clients',
  'scopes',
  'apis',
  'providers',
  'notice-endpoints',
  'audit',
] as const;

export type AdminCollection = (typeof adminCollections)[number];

/** Neither of a collection's two rights includes the other. */
export const adminRights: string[] = adminCollections.flatMap((name) => [`${name}:read`, `${name}:write`]);

const MAX_KEY_NAME_LENGTH = 60;
const LONGEST_LIFE = 3650 * DAY;
/** A busy key costs one write in this time. */
const USE_NOTED_EVERY = MINUTE;
/** Lets a scanner, or a person, tell what has leaked. */
const PREFIX = 'foyer_admin_';

export interface NewAdminKey {
  name: string;
  /** An item may hold several, with commas or spaces. */
  rights: string[];
  /** Such as `90d`. Without one, it lasts until it is revoked. */
  expires?: string;
}

function hashOf({ keys }: OperatorDeps, key: string): string {
  return keys.lookupHash('admin-key', key);
}

function nameOf(typed: string): string {
  const name = tidyLine(typed);
  if (
    name.startsWith(PREFIX) ||
    name.length > MAX_KEY_NAME_LENGTH ||
    !/^[\p{L}\p{N}][\p{L}\p{M}\p{N} ._-]*$/u.test(name)
  )
    throw new BadFieldError(
      'name',
      `Use 1 to ${MAX_KEY_NAME_LENGTH} letters, digits, spaces, dots, - and _, and start with a letter or digit.`,
    );
  return name;
}

function rightsOf(typed: string[]): string[] {
  const given = typed.flatMap((text) => text.toLowerCase().split(/[\s,]+/)).filter(Boolean);
  if (given.length === 0) throw new BadFieldError('rights', 'Give the key at least one right, such as users:read.');
  if (given.some((right) => !adminRights.includes(right)))
    throw new BadFieldError(
      'rights',
      `Each right is NAME:read or NAME:write, where NAME is one of: ${adminCollections.join(', ')}.`,
    );
  return adminRights.filter((right) => given.includes(right));
}

function lifeOf(typed: string = ''): number | null {
  if (/^(never)?$/i.test(typed.trim())) return null;
  // Whoever types a bare 90 means days, and would get seconds.
  const life = /[a-z]/i.test(typed) ? (parseDuration(typed) ?? 0) * SECOND : 0;
  if (life === 0 || life > LONGEST_LIFE)
    throw new BadFieldError('expires', `Use a time with its unit, such as 12h or 90d, up to ${LONGEST_LIFE / DAY}d.`);
  return life;
}

function refuseKeys({ caller }: OperatorDeps): void {
  if (caller?.door === 'api') throw new ForbiddenError('An admin key cannot make or revoke keys.');
}

/** Newest first, expired ones too. */
export function listAdminKeys({ store }: OperatorDeps): Promise<AdminKey[]> {
  return store.adminKeys.all();
}

async function findByName(deps: OperatorDeps, name: string): Promise<AdminKey | undefined> {
  return (await listAdminKeys(deps)).find((key) => key.name.toLowerCase() === tidyLine(name).toLowerCase());
}

export async function requireAdminKey(deps: OperatorDeps, name: string): Promise<AdminKey> {
  const key = await findByName(deps, name);
  // What was typed is not repeated, since it may be the key itself.
  if (!key) throw new NotFoundError('No admin key has that name. See "foyer admin-keys list".');
  return key;
}

/** What `addAdminKey` would make, or its refusal. */
export async function planAdminKey(deps: OperatorDeps, given: NewAdminKey): Promise<AdminKey> {
  const [name, rights, life] = [nameOf(given.name), rightsOf(given.rights), lifeOf(given.expires)];
  if (await findByName(deps, name))
    throw new ConflictError(`There is a key called "${name}" already. Choose another name, or revoke that one.`);
  const createdAt = deps.clock.now();
  return { id: randomId(), name, rights, createdAt, expiresAt: life && createdAt + life, usedAt: null };
}

/** `secret` is the key itself, which cannot be had again. */
export function addAdminKey(outer: OperatorDeps, given: NewAdminKey): Promise<AdminKey & { secret: string }> {
  return inTransaction(outer, async (deps) => {
    refuseKeys(deps);
    await checkPagesCaller(deps);
    await deps.store.lock('admin keys');
    const key = await planAdminKey(deps, given);
    const secret = PREFIX + randomSecret();
    await deps.store.adminKeys.add(hashOf(deps, secret), key);
    await auditOperator(deps, `admin-keys add ${key.name} ${key.rights.join(',')}`);
    return { ...key, secret };
  });
}

export function revokeAdminKey(outer: OperatorDeps, { id, name }: AdminKey): Promise<void> {
  return inTransaction(outer, async (deps) => {
    refuseKeys(deps);
    await deps.store.adminKeys.remove(id);
    await auditOperator(deps, `admin-keys revoke ${name}`);
  });
}

export function hasKeyExpired({ clock }: OperatorDeps, { expiresAt }: AdminKey): boolean {
  return expiresAt !== null && expiresAt <= clock.now();
}

/** Reads the database each time, so a revocation counts at once on every node. */
export async function findAdminKey(
  deps: OperatorDeps,
  presented: string,
): Promise<Pick<AdminKey, 'name' | 'rights'> | undefined> {
  const { adminKeys } = deps.store;
  const key = presented.startsWith(PREFIX) ? await adminKeys.findByHash(hashOf(deps, presented)) : undefined;
  if (!key || hasKeyExpired(deps, key)) return undefined;
  const now = deps.clock.now();
  if (key.usedAt === null || now - key.usedAt >= USE_NOTED_EVERY)
    await adminKeys.noteUse(key.id, now).catch((error: unknown) => {
      // A database that takes no writes can still answer a call that only reads.
      if (!isOutage(error)) throw error;
    });
  return { name: key.name, rights: key.rights };
}
