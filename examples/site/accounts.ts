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
  loggedInAt?: Date;
  password?: { salt: Buffer; hash: Buffer; failures: number; failedAt: number };
}

/** Stands for the shop's database. */
export class Accounts {
  #all: Account[] = [];
  #count: number = 0;

  addWithPassword(name: string, email: string, password: string): void {
    const salt = randomBytes(16);
    this.#add({ name, email, password: { salt, hash: scryptSync(password, salt, 32), failures: 0, failedAt: 0 } });
  }

  /** The account for this profile, or undefined when the user must first prove that an existing one is theirs. */
  match(profile: Profile): Account | undefined {
    // The id comes first: an address can change, and anyone can sign up at the provider with anyone's.
    const linked = this.#all.find((account) => account.userId === profile.userId);
    const loggedInAt = new Date();
    if (linked) return Object.assign(linked, { loggedInAt });
    if (this.#withPassword(profile)) return undefined;
    return this.#add({ name: profile.name ?? 'Customer', email: profile.email, userId: profile.userId, loggedInAt });
  }

  link(profile: Profile, password: string): Account | undefined {
    const account = this.#withPassword(profile);
    if (!account?.password) return undefined;
    const { failures, failedAt } = account.password;
    if (failures >= FREE_FAILURES && Date.now() - failedAt < WAIT_AFTER_FAILURES_MS) return undefined;
    if (timingSafeEqual(scryptSync(password, account.password.salt, 32), account.password.hash)) {
      return Object.assign(account, { userId: profile.userId, loggedInAt: new Date() });
    }
    Object.assign(account.password, { failures: failures + 1, failedAt: Date.now() });
    return undefined;
  }

  /** Unless they have come back since. An account that the shop had before only loses its link. */
  erase(userId: string, leftAt: Date): void {
    const account = this.#all.find((each) => each.userId === userId);
    if (!account?.loggedInAt || account.loggedInAt > leftAt) return;
    if (account.password) Object.assign(account, { userId: undefined, loggedInAt: undefined });
    else this.#all = this.#all.filter((each) => each !== account);
  }

  #withPassword({ email }: Profile): Account | undefined {
    return this.#all.find((account) => account.password && account.email?.toLowerCase() === email?.toLowerCase());
  }

  #add(details: Omit<Account, 'number'>): Account {
    const account = { number: ++this.#count, ...details };
    this.#all.push(account);
    return account;
  }
}
