import { z } from 'zod';
import type { RawRow } from '../../../operator/transfer/columns.js';
import { endpoint } from '../endpoint.js';
import { answer, creation, text } from '../shapes.js';

/** A password may have to be hashed for each, while the caller waits. */
const MAX_ROWS = 100;

const cell = text.nullish();
const switchCell = z.boolean('Send true or false.').nullish();

/** Only their types are checked here. The import judges each row, and goes on past a bad one. */
const cells = {
  accountId: z.union([z.string(), z.int()], 'Send an accountId as a string.').nullish(),
  email: cell,
  name: cell,
  postalCode: cell,
  username: cell,
  givenName: cell,
  familyName: cell,
  picture: cell,
  password: cell,
  passwordHash: cell.describe('Of bcrypt, Argon2 or Django PBKDF2.'),
  emailVerified: switchCell.describe('True, unless set.'),
  disabled: switchCell,
};
const row = z.strictObject(cells, `Send an object with any of: ${Object.keys(cells).join(', ')}.`);

const usersToImport = creation('UserImport', {
  users: z.array(row, 'Send a list.').max(MAX_ROWS, `Send at most ${MAX_ROWS} in a call.`),
  dryRun: z.boolean('Send true or false.').default(false).describe('Checks the users, and changes nothing.'),
  allowNoPassword: z.boolean('Send true or false.').default(false).describe('For people who sign in elsewhere.'),
});

const outcome = answer(
  'ImportOutcome',
  z.object({
    added: z.int(),
    alreadyThere: z.int(),
    refused: z.array(z.object({ line: z.int().describe('Its place in the list, from 1.'), cause: z.string() })),
  }),
);

async function* rowsOf(users: z.output<typeof row>[]): AsyncGenerator<RawRow> {
  for (const [index, { givenName, familyName, ...same }] of users.entries()) {
    const given = Object.entries({ ...same, firstName: givenName, lastName: familyName });
    yield { line: index + 1, cells: Object.fromEntries(given.map(([name, value]) => [name, String(value ?? '')])) };
  }
}

/** Not under /users, where any word may be an account id. */
export const userImport = endpoint('POST /user-imports', {
  call: 'import',
  summary: `Adds up to ${MAX_ROWS} users with their password hashes. Those already there are left as they are.`,
  body: usersToImport,
  answer: outcome,
  async run({ deps, body: { users, ...options } }) {
    const { importUsers } = await import('../../../operator/transfer/import.js');
    const refused: { line: number; cause: string }[] = [];
    const watcher = {
      refused: (line: number, cause: string): void =>
        void refused.push({ line, cause: cause.replace('--allow-no-password', 'allowNoPassword') }),
      progress(): void {},
    };
    return { ...(await importUsers(deps, rowsOf(users), watcher, options)), refused };
  },
});
