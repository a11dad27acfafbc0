// From format 1, as the released code wrote it.
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { type Answer, basicHeader, bearerHeader, send } from '../../bench/rig/calls.js';
import { report, rounded } from '../../bench/rig/figures.js';
import { countOf, type Database, type Engine, startDatabase } from '../rig/databases.js';
import { FoyerNode } from '../rig/node.js';
import { buildRelease, type Holder, type OldData } from '../rig/release.js';
import { inScratchFolder, unlessInterrupted } from '../rig/site.js';

const AT_ONCE = 16;
/** The trial of an old node has this share of the users. */
const TRIAL_SHARE = 1 / 50;
const KEPT_TABLES = ['users', 'authorizations', 'sessions', 'clients', 'audit_events'];

interface Installation extends OldData {
  database: Database;
  node(program?: string): FoyerNode;
}

const readProfile = ({ port = 0 }: FoyerNode, token: string): Promise<Answer> =>
  send(port, { path: '/user/profile', headers: bearerHeader(token) });

const postAs = ({ port = 0 }: FoyerNode, holder: Holder, path: string, form: Record<string, string>): Promise<Answer> =>
  send(port, { path, form, headers: basicHeader(holder.clientId, holder.secret) });

const refresh = (node: FoyerNode, holder: Holder): Promise<Answer> =>
  postAs(node, holder, '/auth/o2/token', { grant_type: 'refresh_token', refresh_token: holder.refreshToken });

/** What no longer works for them. A page costs many token checks, so few sessions are tried. */
async function lossesOf(node: FoyerNode, holder: Holder, triesSession: boolean): Promise<string[]> {
  const { subject, email, cookie } = holder;
  const { user_id, email: shown } = JSON.parse((await readProfile(node, holder.accessToken)).body);
  const page = triesSession && (await send(node.port ?? 0, { path: '/account', headers: { cookie } }));
  return [
    ...(user_id === subject && shown === email ? [] : ['access token']),
    ...((await refresh(node, holder)).status === 200 ? [] : ['refresh token']),
    ...(!page || page.body.includes(email) ? [] : ['session']),
  ].map((what) => `The ${what} of ${email} no longer works`);
}

async function measure({ database, users, node }: Installation, engine: Engine): Promise<string[]> {
  const rows = async (): Promise<string> =>
    (await Promise.all(KEPT_TABLES.map(async (name) => `${await countOf(database, name)} ${name}`))).join(', ');
  const before = await rows();
  const began = performance.now();
  const seconds = (): string => `${rounded((performance.now() - began) / 1000)} s`;
  const nodes = [node(), node()] as const;
  const first = nodes[0].start().then(seconds);
  // On PostgreSQL they start together, and one has to wait. On SQLite one goes first, as with --workers.
  if (engine === 'sqlite') await first;
  const readyAfter = await Promise.all([first, nodes[1].start().then(seconds)]);

  const after = await rows();
  const findings = after === before ? [] : [`There were ${before}, and now are ${after}`];
  const unsearchable = await countOf(database, 'users where name_key is null');
  if (unsearchable > 0) findings.push(`${unsearchable} users cannot be found by name`);
  const queue = users.entries();
  const check = async (_: unknown, lane: number): Promise<void> => {
    for (const [index, holder] of queue)
      findings.push(...(await lossesOf(nodes[lane % 2 ? 1 : 0], holder, index % 100 === 0)));
  };
  await Promise.all(Array.from({ length: AT_ONCE }, check));
  for (const finding of findings.slice(0, 10)) console.log(`FINDING ${finding}`);
  report(`Upgrade on ${engine}`, {
    rows: before,
    'two nodes ready after': readyAfter.join(' and '),
    tried: `${users.length} access tokens, as many refresh tokens, ${Math.ceil(users.length / 100)} sessions`,
    findings: String(findings.length),
  });
  return findings;
}

/** What becomes of a node of the old release that is left running. The guide forbids it, so none of this is a finding. */
async function leaveOldNodeRunning(
  { database, users, node }: Installation,
  engine: Engine,
  program: string,
): Promise<void> {
  const [holder] = users as [Holder];
  const [old, fresh] = [node(program), node()];
  await old.start();
  let longestWait = 0;
  const statuses = new Set<number>();
  const starting = fresh.start();
  for (let isOver = false; !isOver; isOver = await Promise.race([starting.then(() => true), sleep(20, false)])) {
    const began = performance.now();
    statuses.add((await readProfile(old, holder.accessToken)).status);
    longestWait = Math.max(longestWait, performance.now() - began);
  }

  const both = async (): Promise<string> =>
    `new node ${(await refresh(fresh, holder)).status}, old node ${(await refresh(old, holder)).status}`;
  await postAs(fresh, holder, '/auth/o2/revoke', { token: holder.refreshToken });
  const atOnce = await both();
  await database.query('update revoked_grants set revoked_at = revoked_at - 2 * 86400000');
  for (let seconds = 0; seconds < 90 && (await countOf(database, 'revoked_grants')) > 0; seconds++) await sleep(1000);
  report(`An old node left running on ${engine}, with ${await countOf(database, 'users')} users`, {
    'profile reads meanwhile': `status ${[...statuses].join(' and ')}, the longest after ${rounded(longestWait)} ms`,
    'a revoked token': atOnce,
    'the same, a day later': await both(),
  });
}

export function upgrade(engines: Engine[], userCount: number): Promise<string[]> {
  return inScratchFolder(async (folder) => {
    const release = await buildRelease(folder);
    const findings: string[] = [];
    const onEach = async (
      count: number,
      work: (installation: Installation, engine: Engine) => Promise<unknown>,
    ): Promise<void> => {
      const old = await release.fill(count);
      // PostgreSQL gets its copy while the file is still of format 1.
      for (const engine of engines.toSorted()) {
        const database = await startDatabase(engine, old.data);
        const nodes: FoyerNode[] = [];
        const node = (program?: string): FoyerNode => {
          const flags = ['--data', old.data, '--database-url', database.url];
          const made = new FoyerNode(flags, join(folder, `${nodes.length}.log`), program);
          nodes.push(made);
          return made;
        };
        const run = async (): Promise<void> => {
          if (engine === 'postgres')
            await release.copy(old.data, database.url).then(() => database.query('vacuum analyze'));
          await work({ ...old, database, node }, engine);
        };
        try {
          await unlessInterrupted(run());
        } finally {
          await Promise.all(nodes.map((each) => each.stop('SIGKILL')));
          await database.remove();
        }
      }
    };
    await onEach(userCount, async (installation, engine) => findings.push(...(await measure(installation, engine))));
    await onEach(Math.ceil(userCount * TRIAL_SHARE), (installation, engine) =>
      leaveOldNodeRunning(installation, engine, release.program),
    );
    return findings;
  });
}
