import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { hashSync } from 'bcryptjs';
import { stringify } from 'csv-stringify/sync';
import { parseChoices } from '../../src/operator/transfer/columns/choices.js';
import { findingsOf } from '../../src/operator/transfer/findings.js';
import { checkRow } from '../../src/operator/transfer/rows/check-row.js';
import { Survey } from '../../src/operator/transfer/survey.js';
import { fileAt } from '../../src/platform/files/given-file.js';
import { runFoyer } from './command.js';
import { openAs } from './people/flows.js';
import { temporaryFolder } from './provider.js';

export const PASSWORD = 'quince-harbour-velvet-12';
export const HASH = hashSync(PASSWORD, 4);

export function fileOf(content, name = 'users.csv') {
  const path = join(temporaryFolder(), name);
  writeFileSync(path, content);
  return path;
}

export const csvOf = (rows, options) => stringify(rows, { header: true, cast: { boolean: String }, ...options });
export const linesOf = (rows) => rows.map((row) => `${JSON.stringify(row)}\n`).join('');

/** `contents` is one file's, or a list of several files'. */
export const importInto = (provider, contents, ...flags) =>
  runFoyer(['users', 'import', ...[contents].flat().map((content) => fileOf(content)), ...flags, ...provider.flags]);

/** The title of the page that a sign-in leads to. */
export const afterSignIn = async (provider, email, password = PASSWORD) =>
  (await openAs(provider, { email, password }, '/account')).title;

/** What an import would make of a file, with no database: each row's user or the cause of its refusal. */
export async function read(contents, { map = [], ignore = [], values = [], ...rest } = {}) {
  const options = { choices: parseChoices(map, ignore, values), ...rest };
  const files = [contents].flat().map((content) => ({ ...fileAt(fileOf(content)), name: 'users' }));
  const survey = await Survey.ofFiles(files, options, Date.UTC(2026, 5, 15), () => undefined);
  try {
    if (survey.failure) throw survey.failure;
    const findings = findingsOf(survey);
    const users = [];
    for await (const row of survey.rows()) {
      const user = checkRow(row, survey.context, false);
      users.push(
        typeof user === 'string'
          ? `${row.where}: ${user}`
          : { ...user.profile, ...user.credential, totpSecret: user.totpSecret },
      );
    }
    return { ...findings, users, asked: findings.questions.map(({ cause }) => cause).join(' ') };
  } finally {
    survey.close();
  }
}
