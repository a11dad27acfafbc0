// The admin API's import: a short list whose keys are known, and so leave nothing to ask.

import type { OperatorDeps } from '../deps.js';
import { NO_CHOICES } from './columns/choices.js';
import { Import, type ImportOptions, type ImportWatcher } from './import.js';
import type { Values } from './reading/entries.js';
import { UserFile } from './rows/user-file.js';
import { plain } from './sources/index.js';
import { Survey } from './survey.js';

export interface ListOutcome {
  added: number;
  alreadyThere: number;
  refused: { line: number; cause: string }[];
  remarks?: { line: number; remark: string }[];
}

/** --allow-no-password is allowNoPassword here. */
function withOptionNames(message: string): string {
  return message.replace(/--([a-z-]+)/g, (_flag, name: string) =>
    name.replace(/-(.)/g, (_dash, letter: string) => letter.toUpperCase()),
  );
}

export async function importList(
  deps: OperatorDeps,
  users: Values[],
  { allowNoPassword, ...options }: ImportOptions & { allowNoPassword: boolean },
): Promise<ListOutcome> {
  const entries = users.map((values, index) => ({ line: index + 1, where: `line ${index + 1}`, values }));
  const opened = { name: 'users', format: 'JSON', notes: new Set<string>(), entries: () => entries };
  const reading = { allowNoPassword, choices: NO_CHOICES };
  const file = new UserFile(opened, { ...plain, omitsUnconfirmed: false }, reading, deps.clock.now());
  const { refused, remarks }: Required<Pick<ListOutcome, 'refused' | 'remarks'>> = { refused: [], remarks: [] };
  const watcher: ImportWatcher = {
    refused: ({ line }, cause) => refused.push({ line, cause: withOptionNames(cause) }),
    remarked: ({ line }, remark) => remarks.push({ line, remark: remark.replace(/ --\S+$/, withOptionNames) }),
  };
  const survey = await Survey.of([file], reading, () => undefined);
  const job = new Import(deps, survey, watcher, { ...options, namesEachRefusal: true });
  await job.run().finally(() => survey.close());
  const { added, alreadyThere } = job.totals;
  return { added, alreadyThere, refused, ...(remarks.length > 0 && { remarks }) };
}
