import { randomUUID } from 'node:crypto';
import { hash, verify } from '@node-rs/argon2';

const FREE_TRIES = 5;
const WAIT_AFTER_TRIES_MS = 30_000;

export interface Member {
  id: number;
  name: string;
  email: string;
}

interface Row {
  member: Member;
  passwordHash: string;
  tries: number;
  triedAt: number;
}

/** Stands for the site's own user table. Foyer never sees a password or a hash. */
export class Members {
  readonly #byEmail: Map<string, Row> = new Map();
  /** Checked when an address is unknown, so that the answer takes as long. */
  readonly #decoy: Promise<string> = hash(randomUUID());

  async add({ password, ...member }: Member & { password: string }): Promise<void> {
    this.#byEmail.set(member.email.toLowerCase(), { member, passwordHash: await hash(password), tries: 0, triedAt: 0 });
  }

  async withPassword(email: string, password: string): Promise<Member | undefined> {
    const found = this.#byEmail.get(email.trim().toLowerCase());
    const row = found && (found.tries < FREE_TRIES || Date.now() - found.triedAt > WAIT_AFTER_TRIES_MS) ? found : null;
    // Counted first, so that guesses sent together count too.
    if (row) Object.assign(row, { tries: row.tries + 1, triedAt: Date.now() });
    if (!(await verify(row?.passwordHash ?? (await this.#decoy), password)) || !row) return undefined;
    row.tries = 0;
    return row.member;
  }
}
