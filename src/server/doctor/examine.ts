import { reasonOf } from '../../platform/setup-error.js';
import type { Variables } from '../../platform/variables.js';
import { flagOf } from '../settings/settings.js';
import { backupCheck } from './backup.js';
import { certificateCheck } from './certificate.js';
import { type Check, type Finding, failed, skipped } from './check.js';
import { clockCheck } from './clock.js';
import { databaseCheck } from './database.js';
import { type DoctorFlags, type Evidence, gatherEvidence } from './evidence.js';
import { filesCheck } from './files.js';
import { mailCheck } from './mail.js';
import { masterKeyCheck } from './master-key.js';
import { proxyCheck } from './proxy.js';
import { publicUrlCheck } from './public-url.js';
import { settingsCheck, variablesCheck } from './settings.js';

/** Mail comes last, since a mail server is given the longest to answer. */
const checks: Check[] = [
  settingsCheck,
  variablesCheck,
  filesCheck,
  databaseCheck,
  masterKeyCheck,
  backupCheck,
  publicUrlCheck,
  certificateCheck,
  proxyCheck,
  clockCheck,
  mailCheck,
];

export interface NamedFinding extends Finding {
  check: string;
}

export async function* examine(flags: DoctorFlags, variables: Variables): AsyncGenerator<NamedFinding> {
  const evidence = gatherEvidence(flags, variables);
  for (const check of checks) {
    for (const { status, message } of await findingsOf(check, evidence)) {
      // Parts of a message come from other servers, which must not be able to send commands to a terminal.
      yield { check: check.name, status, message: message.replace(/[\s\p{Cc}]+/gu, ' ') };
    }
  }
}

async function findingsOf({ needs, run }: Check, evidence: Evidence): Promise<Finding[]> {
  const lacking = needs.find((name) => evidence.refused.has(name));
  if (lacking) return [skipped(`It needs a valid ${flagOf(lacking)}.`)];
  return run(evidence).catch((error) => [failed(reasonOf(error))]);
}
