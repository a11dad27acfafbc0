import { expect, test } from 'vitest';
import { runFoyer } from '../support/command.js';
import { sharedProvider } from '../support/provider.js';

const provider = sharedProvider({ seed: null });
const auditSince = (since) => runFoyer(['audit', '--json', '--since', since, ...provider.flags]);

test.each(['2026-02-29', '2026-04-31T08:00Z', '2026-02-28 junk', '2026-02-28 10:00 +9900', '01/02/2026'])(
  '--since %s is refused',
  async (since) => {
    expect(await auditSince(since)).toMatchObject({ code: 1, stderr: expect.stringContaining('a day that exists') });
  },
);

test.each([' 2024-02-29 ', '2026-01-31 08:00', '2026-01-31T08:00:00.123+05:30'])(
  '--since %s is taken',
  async (since) => {
    expect(await auditSince(since)).toMatchObject({ code: 0, stdout: '[]\n' });
  },
);
