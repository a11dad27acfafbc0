import type { Command } from 'commander';
import type { DoctorFlags } from '../../server/doctor/evidence.js';
import type { NamedFinding } from '../../server/doctor/examine.js';
import { settingNames } from '../../server/settings/settings.js';
import { settingOption } from '../setting-flags.js';
import { JSON_FLAG, type ListOptions, say } from '../terminal.js';

export function addDoctorCommand(program: Command): void {
  const command = program
    .command('doctor')
    .description("check an installation, with the server's settings; it changes nothing")
    .option('--mail-to <address>', 'also send a test mail')
    .option('--strict', 'exit with 1 on a warning too')
    .option(...JSON_FLAG);
  // It reads the variables itself, so that one that is refused does not hide the other findings.
  for (const name of settingNames) command.addOption(settingOption(name, true));
  command.action(doctor);
}

async function doctor({ json, strict, ...flags }: DoctorFlags & ListOptions & { strict?: boolean }): Promise<void> {
  // Until every check has run, an early end must not look like a pass.
  process.exitCode = 1;
  const { examine } = await import('../../server/doctor/examine.js');
  const findings: NamedFinding[] = [];
  for await (const finding of examine(flags, process.env)) {
    findings.push(finding);
    if (!json) say(`${finding.status.padEnd(8)} ${finding.check.padEnd(12)} ${finding.message}`);
  }
  const count = (wanted: NamedFinding['status']): number => findings.filter(({ status }) => status === wanted).length;
  say(
    json
      ? JSON.stringify(findings, null, 2)
      : `\nFailed: ${count('failed')}. Warnings: ${count('warning')}. Skipped: ${count('skipped')}.`,
  );
  process.exitCode = count('failed') > 0 || (strict && count('warning') > 0) ? 1 : 0;
}
