import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { type Answer, bearerHeader, type Call, send } from '../../bench/rig/calls.js';
import { Post } from '../model/post.js';
import type { Database } from './databases.js';
import { Dice } from './dice.js';
import { openInbox } from './inbox.js';
import { FoyerNode } from './node.js';
import { ADMIN_KEY, ISSUER, LOGIN_URL, seedFor } from './seed.js';

const PATIENCE = 180_000;

/** No answer came, or one of 5xx. What was asked for may have been done, or not. */
export class Unanswered extends Error {}

/** In a login, the app hears of a fault by a redirect or a link (RFC 6749 §4.1.2.1), which stands for the status. */
function statusOf({ status, headers, body }: Answer): number {
  const [, fault] = /[?&]error=(temporarily_unavailable|server_error)/.exec(headers.location ?? body) ?? [];
  if (!fault) return status;
  return fault === 'server_error' ? 500 : 503;
}

/** Which nodes a request may go to. `--login-url` replaces the sign-in form, so hand-offs have a node of their own. */
export type Door = 'form' | 'handOff' | 'any';

/** The nodes behind a balancer that picks one at random for each request. */
export class Site {
  readonly counts: Map<string, number> = new Map();
  readonly findings: string[] = [];
  /** The ways in which the scenario lets a request fail. Any other is a finding. */
  excused: ('cut off' | 'answered 503')[] = [];
  /** Called as a request that may write leaves for a node. */
  onWrite: ((node: FoyerNode) => void) | undefined;
  readonly #dice: Dice;

  constructor(
    readonly nodes: FoyerNode[],
    readonly database: Database,
    readonly post: Post,
    readonly seed: string,
  ) {
    this.#dice = new Dice(`${seed} balancer`);
  }

  count(name: string): void {
    this.counts.set(name, (this.counts.get(name) ?? 0) + 1);
  }

  report(finding: string): void {
    if (this.findings.push(finding) <= 30) console.log(`FINDING ${finding}`);
  }

  async send(call: Call, door: Door = 'any'): Promise<Answer> {
    const { node, port } = await this.#nodeFor(door);
    const sent = send(port, call);
    if ((call.form || call.json || call.method) && call.method !== 'GET' && !call.path.endsWith('introspect'))
      this.onWrite?.(node);
    const answer = await sent.catch(() => undefined);
    this.count('requests');
    if (answer && statusOf(answer) < 500) return answer;
    const failure = answer ? `answered ${statusOf(answer)}` : 'cut off';
    this.count(`requests ${failure}`);
    if (!this.excused.some((excuse) => excuse === failure))
      this.report(`${call.path.split('?')[0]} was ${failure}. ${node.log().slice(-400)}`);
    throw new Unanswered(failure);
  }

  admin(method: string, path: string, json?: object): Promise<Answer> {
    return this.send({ method, path: `/admin/v1${path}`, headers: bearerHeader(ADMIN_KEY), json });
  }

  /** For what is safe to repeat: tries until it is answered. */
  async patiently<Result>(ask: () => Promise<Result>): Promise<Result> {
    for (const began = Date.now(); Date.now() - began < PATIENCE; await sleep(250)) {
      try {
        return await ask();
      } catch (error) {
        if (!(error instanceof Unanswered)) throw error;
      }
    }
    throw new Error(`No node answered for ${PATIENCE / 1000} s.`);
  }

  /** Whether it happened. An answer says so, and the model holds the nodes to it. Without one, `look` decides. */
  async settle(act: () => Promise<unknown>, look: () => Promise<boolean>): Promise<boolean> {
    try {
      await act();
      return true;
    } catch (error) {
      if (!(error instanceof Unanswered)) throw error;
    }
    await this.database.outlastWrites();
    const happened = await this.patiently(look);
    this.count(happened ? 'unanswered, found done' : 'unanswered, found not done');
    return happened;
  }

  async #nodeFor(door: Door): Promise<{ node: FoyerNode; port: number }> {
    const nodes = { any: this.nodes, form: this.nodes.slice(0, 2), handOff: this.nodes.slice(2) }[door];
    for (const began = Date.now(); Date.now() - began < PATIENCE; await sleep(50)) {
      const node = this.#dice.pick(nodes.filter(({ port }) => port));
      if (node?.port) return { node, port: node.port };
    }
    throw new Error(`No node was up for ${PATIENCE / 1000} s.`);
  }
}

const interruption = new Promise<Error>((resolve) => {
  for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => resolve(new Error(`Stopped by ${signal}.`)));
});

/** PostgreSQL and a mounted disk would outlive a process that Ctrl+C ended on the spot. */
export function unlessInterrupted(work: Promise<void>): Promise<void> {
  return Promise.race([work, interruption.then((error) => Promise.reject(error))]);
}

export async function inScratchFolder<Result>(work: (folder: string) => Promise<Result>): Promise<Result> {
  const folder = mkdtempSync(join(tmpdir(), 'foyer-soak-'));
  return work(folder).finally(() => rmSync(folder, { recursive: true, force: true }));
}

/** Runs `work` on a new installation, and returns the findings. */
export function withSite(
  seed: string,
  startDatabase: (folder: string) => Promise<Database>,
  work: (site: Site) => Promise<void>,
): Promise<string[]> {
  return inScratchFolder(async (folder) => {
    const database = await startDatabase(folder);
    const post = new Post();
    const inbox = await openInbox(post);
    writeFileSync(join(folder, 'seed.json'), JSON.stringify(seedFor(inbox.url)));
    const flags = Object.entries({
      data: folder,
      seed: join(folder, 'seed.json'),
      'database-url': database.url,
      'master-key': 'master-key-for-the-soak-and-nothing-else',
      'public-url': ISSUER,
      'admin-key': ADMIN_KEY,
      'smtp-url': inbox.smtpUrl,
      'trust-proxy': 'loopback',
      'self-registration': 'open',
      'self-registration-grace': '1h',
    }).flatMap(([name, value]) => [`--${name}`, value]);
    const nodes = [flags, flags, [...flags, '--login-url', LOGIN_URL]].map(
      (own, index) => new FoyerNode(own, join(folder, `node-${index}.log`)),
    );
    const site = new Site(nodes, database, post, seed);
    try {
      for (const node of nodes) await unlessInterrupted(node.start());
      await unlessInterrupted(work(site));
      return site.findings;
    } finally {
      await Promise.all(nodes.map((node) => node.stop('SIGKILL')));
      await inbox.close();
      await database.remove();
    }
  });
}
