import { setTimeout as sleep } from 'node:timers/promises';
import { report } from '../../bench/rig/figures.js';
import { checkAccount, checkEverything, checkSpent } from '../model/checks.js';
import { Person } from '../model/person.js';
import { countOf } from '../rig/databases.js';
import { Dice } from '../rig/dice.js';
import { type Site, Unanswered } from '../rig/site.js';
import * as accounts from './accounts.js';
import * as logins from './logins.js';
import { arrive, signOut } from './signing-in.js';
import * as tokens from './tokens.js';

type Step = (person: Person) => Promise<void>;

const STEPS_IN_A_LIFE = 50;
/** One place in so many has a resident, who never leaves, so that deletions cannot hide what piles up. */
const RESIDENT_EVERY = 5;
/** A mail that a killed node had claimed waits five minutes. */
const LONGEST_DELIVERY = 7 * 60_000;

const trySpent: Step = (person) => checkSpent(person, [person.dice.pick(person.spent) ?? []].flat());

function weighted(...weights: [Step, number][]): Step[] {
  return weights.flatMap(([step, weight]) => Array<Step>(weight).fill(step));
}

const whileActive = weighted(
  [tokens.useToken, 14],
  [tokens.refresh, 20],
  [tokens.useClientToken, 2],
  [checkAccount, 4],
  [trySpent, 4],
  [logins.logInToShop, 7],
  [logins.logInToSpa, 2],
  [logins.logInWithDpop, 3],
  [logins.logInForJwt, 3],
  [logins.logInDevice, 3],
  [logins.logInSelfRegistered, 2],
  [tokens.revoke, 2],
  [tokens.reuseRotatedToken, 3],
  [tokens.replayCode, 2],
  [tokens.removeApp, 3],
  [tokens.withdrawScope, 3],
  [tokens.deleteRegistration, 1],
  [signOut, 2],
  [accounts.rename, 2],
  [accounts.confirmAddress, 8],
  [accounts.disable, 1],
  [accounts.signOutByOperator, 1],
  [accounts.resetByOperator, 1],
  [accounts.resetByMail, 5],
  [accounts.addFactor, 2],
  [accounts.resetFactor, 1],
);
const whileDisabled = weighted([tokens.useToken, 1], [tokens.refresh, 1], [checkAccount, 1], [accounts.enable, 2]);

function nextStep(person: Person, isResident: boolean): Step {
  if (person.status === 'unborn') return arrive;
  if (!isResident && person.dice.oneIn(STEPS_IN_A_LIFE)) return accounts.leave;
  if (person.status === 'active' && person.factor?.recoveryCodes.length === 0) return accounts.resetFactor;
  return person.dice.pick(person.status === 'active' ? whileActive : whileDisabled) as Step;
}

/** A fixed number of places, each with a person who acts, leaves, and is replaced. */
export class Crowd {
  readonly #site: Site;
  readonly #everyone: Set<Person> = new Set();
  readonly #places: Promise<void>[];
  #arrivals: number = 0;
  #isOver: boolean = false;

  /** `rate` is steps a second, by all together. Slow answers lower it. */
  constructor(site: Site, { places, rate }: { places: number; rate: number }) {
    this.#site = site;
    this.#places = Array.from({ length: places }, (_, place) => this.#fill(place, (places / rate) * 1000));
  }

  async #fill(place: number, interval: number): Promise<void> {
    let person: Person | undefined;
    let due = Date.now() + new Dice(`${this.#site.seed} place ${place}`).below(Math.ceil(interval));
    for (; ; due = Math.max(due + interval, Date.now())) {
      await sleep(due - Date.now());
      if (this.#isOver) return;
      if (!person || person.status === 'deleted' || !this.#everyone.has(person)) {
        person = new Person(this.#site, ++this.#arrivals);
        this.#everyone.add(person);
      }
      await this.#take(person, nextStep(person, place % RESIDENT_EVERY === 0));
    }
  }

  async #take(person: Person, step: Step): Promise<void> {
    person.history.push(step.name);
    this.#site.count('steps');
    try {
      await step(person);
    } catch (error) {
      // A step settles what it must. The rest, such as a page that never came, changes nothing in the model.
      if (error instanceof Unanswered) return void person.history.push('(unanswered)');
      this.#site.report(`${person.email}, after ${person.history.slice(-8).join(' ')}: ${(error as Error).message}`);
      this.#everyone.delete(person);
    }
  }

  /** Checks everyone who ever came, and that all the post has arrived. */
  async finish(title: string): Promise<void> {
    const site = this.#site;
    const { post, database } = site;
    this.#isOver = true;
    await Promise.all(this.#places);
    site.excused = [];
    for (const person of this.#everyone) if (person.status !== 'unborn') await this.#take(person, checkEverything);

    const queued = async (): Promise<number> =>
      (await countOf(database, 'outbox')) + (await countOf(database, `notices where state = 'pending'`));
    for (const began = Date.now(); (await queued()) > 0 && Date.now() - began < LONGEST_DELIVERY; ) await sleep(1000);
    for (const line of post.missing()) site.report(`Missing ${line}`);
    for (const line of post.uncalledFor()) site.report(`Uncalled-for ${line}`);
    for (const node of site.nodes) if (!node.isRunning) site.report(`A node has ended: ${node.log().slice(-600)}`);

    const figures = [
      ['people', this.#arrivals],
      ...[...site.counts].sort(),
      ['notices', post.received('notice')],
      ['logout tokens', post.received('logout')],
      ['mails', post.received('mail')],
      ['sent more than once', post.repeats],
      ['findings', site.findings.length],
    ] as const;
    report(title, Object.fromEntries(figures.map(([name, count]) => [`${name} `, count.toLocaleString('en')])));
  }
}
