import type { SettingName } from '../settings/table.js';
import type { Evidence } from './evidence.js';

export interface Finding {
  status: 'ok' | 'warning' | 'failed' | 'skipped';
  /** Of a warning or a failure, it names the remedy too. */
  message: string;
}

export interface Check {
  name: string;
  /** Where one of these was refused, the check would look at a default that the operator never meant. */
  needs: SettingName[];
  /** What it throws is reported as its failure. */
  run(evidence: Evidence): Promise<Finding[]>;
}

export const ok = (message: string): Finding => ({ status: 'ok', message });
export const warning = (message: string): Finding => ({ status: 'warning', message });
export const failed = (message: string): Finding => ({ status: 'failed', message });
export const skipped = (message: string): Finding => ({ status: 'skipped', message });

/** The problems that were found, or else that all is well. */
export function problemsOr(allWell: string, candidates: (Finding | false | undefined)[]): Finding[] {
  const problems = candidates.filter((finding) => typeof finding === 'object');
  return problems.length > 0 ? problems : [ok(allWell)];
}
