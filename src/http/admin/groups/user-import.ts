import { z } from 'zod';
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
  claims: z.record(z.string(), z.unknown(), 'Send an object.').nullish(),
  passwordHash: cell.describe('Of any kind that needs no pepper or signer key.'),
  totpSecret: cell.describe('Of their authenticator app, in Base32.'),
  emailVerified: switchCell.describe('True if it is left out, and false if it is null.'),
  disabled: switchCell,
};
const row = z.strictObject(cells, `Send an object with any of: ${Object.keys(cells).join(', ')}.`);

const usersToImport = creation('UserImport', {
  users: z.array(row, 'Send a list.').max(MAX_ROWS, `Send at most ${MAX_ROWS} in a call.`),
  dryRun: z.boolean('Send true or false.').default(false).describe('Checks the users, and changes nothing.'),
  allowNoPassword: z.boolean('Send true or false.').default(false).describe('For people who sign in elsewhere.'),
  update: z.boolean('Send true or false.').default(false).describe('Changes the users that differ.'),
  restoreDeleted: z.boolean('Send true or false.').default(false).describe('Also adds users that were deleted here.'),
});

const line = z.int().describe('Its place in the list, from 1.');

const outcome = answer(
  'ImportOutcome',
  z.object({
    added: z.int(),
    alreadyThere: z.int(),
    refused: z.array(z.object({ line, cause: z.string() })),
    remarks: z
      .array(z.object({ line, remark: z.string() }))
      .optional()
      .describe('On users that differ, were deleted here, or lose a second factor. Left out if there is none.'),
  }),
);

/** Not under /users, where any word may be an account id. */
export const userImport = endpoint('POST /user-imports', {
  call: 'import',
  summary: `Adds up to ${MAX_ROWS} users with their password hashes. Those already there change only with update.`,
  body: usersToImport,
  answer: outcome,
  async run({ deps, body: { users, ...options } }) {
    const { importList } = await import('../../../operator/transfer/import-list.js');
    return importList(deps, users, options);
  },
});
