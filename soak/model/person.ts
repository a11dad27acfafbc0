// What should be true of one account. One step at a time acts on it, so the model knows the order of events.
import type { TOTP } from 'otpauth';
import type { Browser } from '../rig/browser.js';
import { Dice } from '../rig/dice.js';
import { type Client, shop } from '../rig/seed.js';
import type { Site } from '../rig/site.js';
import type { ProofKey } from './proofs.js';

/** Past this many of one kind in a day, Foyer may drop a warning. */
const WARNINGS_PER_DAY = 10;
const SPENT_KEPT = 20;

export const mails = {
  confirm: 'Confirm your email address',
  reset: 'Reset your password',
  passwordChanged: 'Your password was changed',
  factorAdded: 'An authenticator app was added',
  factorRemoved: 'Your authenticator app was turned off',
  recoveryCodeUsed: 'A recovery code was used',
  deleted: 'Your account was deleted',
} as const;

export interface Connection {
  client: Client;
  applicationId: string;
  userId: string;
  hasPostalCode: boolean;
}

export interface Login {
  connection: Connection;
  access: string;
  issuedAt: number;
  refresh: string;
  /** The refresh tokens that rotation has replaced, oldest first. */
  replaced: string[];
  key?: ProofKey;
  /** Whether its access token was issued with it. */
  hasPostalCode: boolean;
  /** The request that spent its code. */
  exchange?: { form: Record<string, string>; at: number };
  isEnded: boolean;
}

export interface Factor {
  totp: TOTP;
  lastStep: number;
  recoveryCodes: string[];
}

/** Something used up or ended, with the way to try it again. */
interface Spent {
  what: string;
  works(): Promise<boolean>;
}

export class Person {
  readonly dice: Dice;
  readonly email: string;
  readonly history: string[] = [];
  name: string;
  accountId: string = '';
  status: 'unborn' | 'active' | 'disabled' | 'deleted' = 'unborn';
  /** Someone who is handed over has none. */
  password: string | undefined;
  isConfirmed: boolean = true;
  factor: Factor | undefined;
  /** Signed in. */
  browser: Browser | undefined;
  /** Those that the shop has been given, and has to be told the end of. */
  readonly sids: Set<string> = new Set();
  /** During this session. That logs its `sid` out, though the next login has the same one. */
  wasShopRemoved: boolean = false;
  readonly connections: Map<string, Connection> = new Map();
  logins: Login[] = [];
  spent: Spent[] = [];
  /** A client that registered itself for this person. */
  agent: Client | undefined;
  /** A mailed link is good only while this is what it was when the link was asked for. */
  generation: number = 0;
  resetsAsked: number = 0;
  awaitedReset: { generation: number } | undefined;

  constructor(
    readonly site: Site,
    readonly number: number,
  ) {
    this.dice = new Dice(`${site.seed} person ${number}`);
    this.email = `person-${number}@example.test`;
    this.name = `Person ${number}`;
  }

  get path(): string {
    return `/users/${this.accountId}`;
  }

  mayUse(login: Login): boolean {
    return this.status === 'active' && !login.isEnded;
  }

  spend(what: string, works: Spent['works']): void {
    this.spent = [...this.spent, { what, works }].slice(-SPENT_KEPT);
  }

  mailKey(kind: keyof typeof mails): string {
    return `mail ${this.email} ${mails[kind]}`;
  }

  owesMail(kind: keyof typeof mails, isSure: boolean = true): void {
    const account = this.site.post.of(this.mailKey(kind));
    account[isSure && account.owed + account.possible < WARNINGS_PER_DAY ? 'owed' : 'possible']++;
  }

  /** To the operator, and to the applications of `connections`. */
  owesNotice(type: string, connections: Iterable<Connection> = []): void {
    const { post } = this.site;
    post.of(`notice operator ${type} ${this.accountId}`).owed++;
    for (const { client, userId } of connections)
      if (!client.registration) post.of(`notice ${client.name} ${type} ${userId}`).owed++;
  }

  born(accountId: string): void {
    this.accountId = accountId;
    this.status = 'active';
    this.owesNotice('account.created');
  }

  signedOut(browser: Browser | undefined = this.browser): void {
    if (browser) this.spend('an ended session', () => isSignedIn(browser.copy()));
    this.browser = undefined;
    this.wasShopRemoved = false;
    this.#loggedOutOfShop();
  }

  #loggedOutOfShop(): void {
    for (const sid of this.sids) this.site.post.of(`logout ${sid}`).owed++;
    this.sids.clear();
  }

  accessEnded(): void {
    this.generation++;
    this.signedOut();
  }

  disconnected(connection: Connection): void {
    this.connections.delete(connection.client.name);
    for (const login of this.logins) if (login.connection === connection) login.isEnded = true;
    if (connection.client === shop) {
      this.#loggedOutOfShop();
      this.wasShopRemoved = true;
    }
    this.owesNotice('authorization.removed', [connection]);
  }
}

export async function isSignedIn(browser: Browser): Promise<boolean> {
  return (await browser.request('/ap/adam')).dom.querySelector('form[action^="/ap/signout"]') !== null;
}
