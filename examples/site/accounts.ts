import { randomBytes, scryptSync, timingSafeEqual } from 'node:crypto';
import type { Profile } from 'foyer-login/client';

const WAIT_AFTER_FAILURES_MS = 30_000;
const FREE_FAILURES = 5;

/** An account of the shop's own, as it had them before it offered this login. */
export interface Account {
  number: number;
  name: string;
  email: string | undefined;
  userId?: string;
  password?: { salt: Buffer; hash: Buffer; failures: number; failedAt: number };
}

/** Stands for the shop's database. */
export class Accounts {
  readonly #all: Account[] = [];

  addWithPassword(name: string, email: string, password: string): void {
    const salt = randomBytes(16);
    this.#add({ name, email, password: { salt, hash: scryptSync(password, salt, 32), failures: 0, failedAt: 0 } });
  }

  /** The account for this profile, or undefined when the user must first prove that an existing one is theirs. */
  match(profile: Profile): Account | undefined {
    // The id comes first: an address can change, and anyone can sign up at the provider with anyone's.
    const linked = this.#all.find((account) => account.userId === profile.userId);
    if (linked || this.#withPassword(profile)) return linked;
    return this.#add({ name: profile.name ?? 'Customer', email: profile.email, userId: profile.userId });
  }

  link(profile: Profile, password: string): Account | undefined {
    const account = this.#withPassword(profile);
    if (!account?.password) return undefined;
    const { failures, failedAt } = account.password;
    if (failures >= FREE_FAILURES && Date.now() - failedAt < WAIT_AFTER_FAILURES_MS) return undefined;
    if (timingSafeEqual(scryptSync(password, account.password.salt, 32), account.password.hash)) {
      return Object.assign(account, { userId: profile.userId });
    }
    Object.assign(account.password, { failures: failures + 1, failedAt: Date.now() });
    return undefined;
  }

  #withPassword({ email }: Profile): Account | undefined {
    return this.#all.find((account) => account.password && account.email?.toLowerCase() === email?.toLowerCase());
  }

  #add(details: Omit<Account, 'number'>): Account {
    const account = { number: this.#all.length + 1, ...details };
    this.#all.push(account);
    return account;
  }
}
