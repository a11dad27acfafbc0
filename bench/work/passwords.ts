import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { apiWorkloads, CODE_IN_URL, type Contender } from '../contenders/contender.js';
import { signInWithPassword, startFoyer } from '../contenders/foyer.js';
import { sqliteData } from '../contenders/foyer-data.js';
import { USUAL } from '../contenders/population.js';
import { expectAnswer } from '../rig/calls.js';
import { atLeast, atMost, describeSpeed, inTurns, report, rounded } from '../rig/figures.js';
import { crowd, cycle, prepareWrk, timeFlow } from '../rig/load.js';
import { SERVER_CORE, withServers } from '../rig/servers.js';

/** More than may wait for a hash, and those who are refused try again at once. */
const FLOOD_SIZE = 150;

export async function benchPasswords(): Promise<void> {
  const data = await sqliteData(USUAL);
  await withServers({ foyer: () => startFoyer(data) }, async ({ foyer }) => {
    await compareWithHashing(foyer);
    await readDuringFlood(foyer);
  });
}

async function compareWithHashing(foyer: Contender): Promise<void> {
  const nextUser = cycle(foyer.users);
  const signIn = async (): Promise<string> =>
    expectAnswer(await signInWithPassword(foyer.port, nextUser()), 303, CODE_IN_URL);
  const script = new URL('../contenders/argon2-alone.js', import.meta.url).pathname;
  const speeds = await inTurns({
    foyer: () => timeFlow(foyer, signIn),
    async alone() {
      const { stdout } = await promisify(execFile)('taskset', ['-c', SERVER_CORE, process.execPath, script]);
      return { perSecond: Number(stdout), p99: 0, busy: 1 };
    },
  });
  report('Password sign-in', {
    Foyer: describeSpeed(speeds.foyer),
    'Argon2id alone': `${rounded(speeds.alone.perSecond)}/s`,
    Share: atLeast(speeds.foyer.perSecond / speeds.alone.perSecond, 0.8),
  });
}

async function readDuringFlood(foyer: Contender): Promise<void> {
  const read = await prepareWrk(foyer, apiWorkloads['Profile read'](foyer));
  const nextUser = cycle(foyer.users);
  const outcomes = { signedIn: 0, refused: 0 };
  let isOver = false;
  const flood = crowd(
    async () => {
      const answer = await signInWithPassword(foyer.port, nextUser());
      if (answer.status !== 429) expectAnswer(answer, 303, CODE_IN_URL);
      outcomes[answer.status === 429 ? 'refused' : 'signedIn']++;
    },
    { connections: FLOOD_SIZE, isOver: () => isOver },
  );
  const reads = inTurns({ profile: () => read({ connections: 4 }) }).finally(() => {
    isOver = true;
  });
  const [{ profile }] = await Promise.all([reads, flood]);
  report(`Profile reads while ${FLOOD_SIZE} browsers sign in over and over`, {
    Foyer: describeSpeed(profile),
    'p99, ms': atMost(profile.p99, 50),
    'Sign-ins': `${outcomes.signedIn} done, ${outcomes.refused} told to wait`,
    'Memory, MB': rounded(foyer.residentMegabytes()),
  });
}
