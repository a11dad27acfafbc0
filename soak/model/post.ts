interface Account {
  /** Caused by something that is known to have happened. */
  owed: number;
  /** Caused by something that may have happened, and that no look can settle. */
  possible: number;
  /** Each message's id, with its link. One that comes again under its id counts once. */
  got: Map<string, string | undefined>;
}

/** What notices, logout tokens and mail are owed, and what came. A key is a kind, a recipient and a subject. */
export class Post {
  repeats: number = 0;
  readonly #accounts: Map<string, Account> = new Map();

  of(key: string): Account {
    const account = this.#accounts.get(key) ?? { owed: 0, possible: 0, got: new Map() };
    this.#accounts.set(key, account);
    return account;
  }

  arrived(key: string, id: string, link?: string): void {
    const { got } = this.of(key);
    if (got.has(id)) this.repeats++;
    got.set(id, link);
  }

  missing(): string[] {
    return this.#describe(({ owed, got }) => got.size < owed);
  }

  /** A login whose answer was lost has a `sid` that the model never saw, so a logout may come unforeseen. */
  uncalledFor(): string[] {
    const surplus = this.#describe(({ owed, possible, got }) => got.size > owed + possible);
    return surplus.filter((line) => !line.startsWith('logout'));
  }

  received(kind: 'notice' | 'logout' | 'mail'): number {
    return [...this.#accounts].reduce((sum, [key, { got }]) => sum + (key.startsWith(kind) ? got.size : 0), 0);
  }

  #describe(isWrong: (account: Account) => boolean): string[] {
    return [...this.#accounts]
      .filter(([, account]) => isWrong(account))
      .map(([key, { owed, got }]) => `${key}: ${owed} owed, ${got.size} came`);
  }
}
