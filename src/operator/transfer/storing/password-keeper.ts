import { hashPassword, isOwnHash, UNSET_HASH, verifyPassword } from '../../../accounts/passwords/hash.js';
import { sealedPrefixOf } from '../../../accounts/passwords/sealed-hashes.js';
import type { Keyring } from '../../../platform/keyring.js';
import type { KnownUser } from '../../../store/accounts/many-users.js';
import type { Credential } from '../rows/credentials.js';

/** A mark made from a password would be a quick hash of it. */
const PLAIN_MARK = 'plain';

/**
 * An imported password is stored with a mark of what the file had. The mark stays when a sign-in replaces the hash, and
 * goes with any other change, so a later run can tell whose password is still the file's.
 */
export class PasswordKeeper {
  readonly #prefixes: Map<string, string> = new Map();

  constructor(readonly keys: Keyring) {}

  async columnsOf(credential: Credential): Promise<{ passwordHash: string; importMark: string }> {
    const { password, hash = UNSET_HASH, key } = credential;
    if (key && !this.#prefixes.has(key)) this.#prefixes.set(key, sealedPrefixOf(this.keys, key));
    const passwordHash = password ? await hashPassword(password) : (this.#prefixes.get(key ?? '') ?? '') + hash;
    return { passwordHash, importMark: this.#markOf(credential) };
  }

  /** `kept` where the stored one was set here. A file without a password never takes one away. */
  async compare(stored: KnownUser, credential: Credential = {}): Promise<'same' | 'differs' | 'kept'> {
    const { passwordHash, importMark } = stored;
    const { password, hash } = credential;
    if ((!password && !hash) || (hash === passwordHash && !credential.key)) return 'same';
    if (hash && importMark === this.#markOf(credential)) return 'same';
    if (passwordHash === null || !stored.ownsAddress) return 'kept';
    if (password && (await verifyPassword(passwordHash, password, this.keys))) return 'same';
    // Format 1 kept no mark, but a hash of another kind can only have been imported.
    return importMark !== null || !isOwnHash(passwordHash) ? 'differs' : 'kept';
  }

  #markOf({ password, hash = '', key = '' }: Credential): string {
    return password ? PLAIN_MARK : this.keys.lookupHash('imported password', `${hash} ${key}`).slice(0, 22);
  }
}
