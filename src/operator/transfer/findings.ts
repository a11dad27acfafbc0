// What a survey has found, in words for the operator.

import { SetupError } from '../../platform/setup-error.js';
import type { Question } from './columns/column.js';
import { type Field, plainOf } from './columns/fields.js';
import type { UserFile } from './rows/user-file.js';
import type { Survey } from './survey.js';

const MAX_NAMED = 40;

export interface Findings {
  /** Which shape each file has, and what is peculiar to it. */
  notes: string[];
  columns: { heading: string; field: Field }[];
  /** The harmless columns that are ignored, in one line. */
  ignored: string | undefined;
  /** What will be lost. */
  warning: string | undefined;
  questions: Question[];
  /** The values whose meaning the operator has given. */
  answered: { heading: string; value: string }[];
  sheets: string[];
}

const keyQuestions = {
  signerKey: {
    cause: "Firebase's hashes cannot be checked without the project's password hash parameters.",
    remedy: "Copy them from the Users tab of Firebase's console into a file, and give --hash-config FILE.",
  },
  pepper: { cause: 'Some of the hashes were made with a pepper.', remedy: 'Give it with --pepper or --pepper-file.' },
};

export function countOf(count: number, one: string, many: string = `${one}s`): string {
  return `${count.toLocaleString('en')} ${count === 1 ? one : many}`;
}

function listOf(headings: string[]): string {
  const named = headings.slice(0, MAX_NAMED).map((heading) => `"${heading.slice(0, 60)}"`);
  return named.join(', ') + (headings.length > MAX_NAMED ? ` and ${headings.length - MAX_NAMED} more` : '');
}

export function findingsOf(survey: Survey): Findings {
  const { files, lostSecondFactors } = survey;
  const all = files.flatMap((file) => file.columns.all);
  const columns = all
    .map(({ heading, field, isIgnored }) => ({ heading, field: isIgnored ? ('ignore' as const) : field }))
    .filter((column, index, list) => list.findIndex(({ heading }) => heading === column.heading) === index);
  const has = (field: Field): boolean => columns.some((column) => column.field === field);
  const questions = survey.failure ? [] : questionsOf(survey, columns);
  const ignored = columns
    .filter(({ heading, field }) => field === 'ignore' && !questions.some((asked) => asked.heading === heading))
    .map(({ heading }) => heading);
  const notes = files.flatMap((file) => notesOn(survey, file, has));
  if (survey.users > 0 && !has('password') && !has('password_hash'))
    notes.push('No column is read as a password, so nobody will have one.');
  else if (survey.options.hashConfig && !survey.neededKeys.has('signerKey'))
    notes.push("No hash is Firebase's, so its hash parameters are not used.");
  if (all.some((column) => column.field === 'disabled_until' && column.hasSaid('disabled')))
    notes.push('A ban with an end date does not end by itself here: enable the user then.');
  return {
    notes: [...new Set(notes)],
    columns,
    ignored:
      ignored.length === 0
        ? undefined
        : ignored.length === 1
          ? `The column ${listOf(ignored)} is ignored.`
          : `The columns ${listOf(ignored)} are ignored.`,
    warning:
      lostSecondFactors === 0
        ? undefined
        : `${countOf(lostSecondFactors, 'user has', 'users have')} a second factor that cannot be carried over, since the file holds no secret that Foyer can use. It will be dropped, and their password alone will let them in.`,
    questions,
    answered: survey.options.choices.values,
    sheets: files.flatMap(({ opened }) => opened.sheets ?? []),
  };
}

function notesOn(survey: Survey, file: UserFile, has: (field: Field) => boolean): string[] {
  const { opened, source } = file;
  const caveat = survey.isOnlyAdding(file) || survey.users === 0 ? undefined : source.caveat?.(has, survey.context);
  const others = [...(survey.passedOver.get(file) ?? [])].map(([what, count]) => `Passed over, as ${what}: ${count}.`);
  return [
    `${opened.name} is read as ${source.title}, from ${opened.format}.`,
    ...opened.notes,
    ...others,
    ...(caveat ? [caveat] : []),
  ];
}

function questionsOf({ files, options, neededKeys, users }: Survey, columns: Findings['columns']): Question[] {
  const undecided = files.find(({ opened }) => opened.sheets && options.sheet === undefined)?.opened;
  if (undecided) {
    const cause = `Several sheets of ${undecided.name} hold users: ${listOf(undecided.sheets ?? [])}.`;
    return [{ needs: 'sheet', cause, remedy: 'Import one at a time, with --sheet NAME.' }];
  }
  const names = files.map(({ opened }) => opened.name).join(', ');
  if (users === 0 && files.every(({ opened }) => !opened.headings))
    throw new SetupError(
      `There is no list of users in ${names}. Each needs a key such as "email", or give --map KEY=email.`,
    );
  const headings = columns.map(({ heading }) => heading);
  if (headings.length === 0) return [];
  const questions = files.flatMap((file) => file.columns.all.flatMap((column) => column.question() ?? []));
  const known = new Set(headings.map(plainOf));
  for (const { heading } of [...options.choices.columns, ...options.choices.values])
    if (!known.has(plainOf(heading)))
      questions.push({ cause: `There is no column "${heading}".`, remedy: `The columns are ${listOf(headings)}.` });
  if (!columns.some(({ field }) => field === 'email' || (field === 'account_id' && options.allowNoPassword)))
    questions.push({
      cause: `No column of ${names} is read as the "email" address.`,
      remedy: `Give --map 'COLUMN=email' for one of ${listOf(headings)}.`,
    });
  const given = { pepper: options.pepper, signerKey: options.hashConfig };
  for (const needs of neededKeys) if (!given[needs]) questions.push({ needs, ...keyQuestions[needs] });
  return [...new Map(questions.map((question) => [question.cause, question])).values()];
}
