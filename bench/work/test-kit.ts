import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { atMost, inTurns, report, rounded } from '../rig/figures.js';
import { LOAD_CORE, SERVER_CORE } from '../rig/servers.js';

export async function benchTestKit(): Promise<void> {
  const script = new URL('../contenders/test-kit-starts.js', import.meta.url).pathname;
  const { kit } = await inTurns({
    async kit() {
      const { stdout } = await promisify(execFile)('taskset', [
        '-c',
        `${SERVER_CORE},${LOAD_CORE}`,
        process.execPath,
        script,
      ]);
      return JSON.parse(stdout) as Record<'load' | 'first' | 'later', number>;
    },
  });
  report('The test kit, in ms', {
    'Loading the module': rounded(kit.load),
    'The first start': atMost(kit.first, 100),
    'Later starts': atMost(kit.later, 100),
  });
}
