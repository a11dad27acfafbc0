// What the import's page shows, and what it can set.

import type { Findings } from './findings.js';
import type { ShownUser } from './import.js';
import type { ReadingOptions } from './rows/user-file.js';
import { type ImportTotals, noTotals } from './totals.js';
import type { Trial } from './try-password.js';

export const MAX_LISTED = 100;

export interface UploadSettings extends ReadingOptions {
  update?: boolean;
  restoreDeleted?: boolean;
  trial?: { email: string; password: string };
}

/** What one run over the files has found so far. */
export interface UploadReport {
  totals: ImportTotals;
  findings?: Findings;
  firstUsers: ShownUser[];
  /** The first few of each. */
  refusals: { place: string; text: string }[];
  remarks: { place: string; text: string }[];
  trial?: Trial;
}

export interface UploadState extends UploadReport {
  id: string;
  fileName: string;
  /** A file is `checked` also while it leaves questions. */
  stage: 'checking' | 'checked' | 'importing' | 'done' | 'stopped';
  /** Counts the dry runs, so that the word to import is about the one that was shown. */
  round: number;
  /** Of the reading under way, from 0 to 1. */
  share: number;
  /** False until the dry run is over and the word is given. */
  isForReal: boolean;
  /** Without their secrets. */
  settings: Omit<UploadSettings, 'pepper' | 'hashConfig' | 'trial'> & { hasPepper: boolean; hasHashConfig: boolean };
  problem?: string;
}

export function emptyReport(): UploadReport {
  return { totals: noTotals(), findings: undefined, firstUsers: [], refusals: [], remarks: [], trial: undefined };
}

export function withoutSecrets({ pepper, hashConfig, trial: _, ...rest }: UploadSettings): UploadState['settings'] {
  return { ...rest, hasPepper: Boolean(pepper), hasHashConfig: Boolean(hashConfig) };
}
