import type { OAuthDeps } from '../../oauth/deps.js';
import { SetupError } from '../../platform/setup-error.js';
import type { Ledger, Merged } from './ledger.js';
import type { Seed, SeedPath } from './read.js';

/** One load of a seed, inside its transaction. */
export interface SeedRun extends OAuthDeps {
  seed: Seed;
  ledger: Ledger;
  /** What the operator should know, although the load goes on. */
  notices: string[];
}

export function mistakeAt(run: SeedRun, path: SeedPath, message: string): SetupError {
  return new SetupError(`${run.seed.placeOf(path)}: ${message}`);
}

export function noteAt(run: SeedRun, path: SeedPath, message: string): void {
  run.notices.push(`${run.seed.placeOf(path)}: ${message}`);
}

/** The merged values, with a notice for each of the file's that was passed over. */
export function accept<Values>(run: SeedRun, path: SeedPath, { values, kept }: Merged<Values>): Values {
  for (const field of kept) noteAt(run, [...path, field], 'Not applied, because it was changed after it was seeded.');
  return values;
}
