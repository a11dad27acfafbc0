import { z } from 'zod';
import { waitsOf } from '../../../accounts/sign-in/waits.js';
import {
  appsOfUser,
  createAccount,
  pageOfUsers,
  removeUsersApp,
  requireAccount,
  sparingAdmins,
  updateAccount,
} from '../../../operator/accounts.js';
import { liftUsersWaits, sendResetLink } from '../../../operator/support/helping.js';
import {
  createSignInLink,
  deleteUser,
  resetUsersFactors,
  resetUsersPassword,
  signUserOut,
} from '../../../operator/users.js';
import { MAX_EMAIL_LENGTH } from '../../../platform/limits.js';
import type { User } from '../../../store/accounts/users.js';
import { endpoint, type Group } from '../endpoint.js';
import { CURSOR_ADVICE, CURSOR_NOTE, limit, pageOf } from '../paging.js';
import { answer, input, isoTime, isoTimeOf, text } from '../shapes.js';
import { accountId, details, flag } from './account-fields.js';
import { userImport } from './user-import.js';

const switches = {
  disabled: flag,
  consoleAllowed: flag.describe('Whether they may set up a company in the App Console.'),
};

const newUser = input('NewUser', {
  accountId: accountId.optional().describe('Foyer makes one, unless set.'),
  ...details,
  password: text.optional().describe("For Foyer's own sign-in form. It needs an `email`."),
  ...switches,
});

const search = input('UserSearch', {
  search: text.max(MAX_EMAIL_LENGTH, `Use at most ${MAX_EMAIL_LENGTH} characters.`).default(''),
  limit,
  cursor: text
    .regex(/^[0-9a-f]{32}$/, CURSOR_ADVICE)
    .optional()
    .describe(CURSOR_NOTE),
});

const textOrNone = z.string().nullable();
const shownUser = z.object({
  accountId: z.string(),
  name: textOrNone,
  email: textOrNone,
  emailVerified: z.boolean(),
  postalCode: textOrNone,
  username: textOrNone,
  givenName: textOrNone,
  familyName: textOrNone,
  picture: textOrNone,
  language: textOrNone,
  claims: z.record(z.string(), z.unknown()),
  disabled: z.boolean(),
  consoleAllowed: z.boolean(),
  adminRole: z.enum(['admin', 'support']).nullable().describe('What they are at /admin. No key can change it.'),
  termsAcceptedAt: isoTime.nullable().describe('Set where they signed up under `--terms-url`.'),
  createdAt: isoTime,
});
const user = answer('User', shownUser);

const connectedApp = answer(
  'ConnectedApp',
  z.object({
    applicationId: z.string(),
    name: z.string(),
    company: z.string(),
    scopes: z.array(z.string()),
    userId: z.string().describe('The id under which this app knows the user.'),
    connectedAt: isoTime,
  }),
);

const wait = answer(
  'Wait',
  z.object({
    cause: z.enum(['passwords', 'codes', 'network', 'mail']).describe('What there were too many of, or from.'),
    endsAt: isoTime,
  }),
);

function shown(given: User): z.output<typeof shownUser> {
  const { accountId, name, email, emailVerified, postalCode, username, claims, disabled } = given;
  const { givenName = null, familyName = null, picture = null } = given.extraProfile;
  return {
    accountId,
    name,
    email,
    emailVerified,
    postalCode,
    username,
    givenName,
    familyName,
    picture,
    language: given.language,
    claims,
    disabled,
    consoleAllowed: given.consoleAllowed,
    adminRole: given.adminRole,
    termsAcceptedAt: given.termsAcceptedAt === null ? null : isoTimeOf(given.termsAcceptedAt),
    createdAt: isoTimeOf(given.createdAt),
  };
}

export const users: Group = {
  name: 'users',
  summary: 'A call for an account that Foyer does not have fails with `not_found`.',
  collection: 'users',
  endpoints: [
    endpoint('GET /users', {
      call: 'list',
      summary: 'All users, or those that `search` finds.',
      query: search,
      answer: pageOf(user),
      async run({ deps, query: { cursor = '', ...query } }) {
        const page = await pageOfUsers(deps, { ...query, cursor });
        return { items: page.users.map(shown), nextCursor: page.nextCursor };
      },
    }),
    endpoint('POST /users', {
      call: 'create',
      summary: 'Makes an account.',
      body: newUser,
      answer: user,
      creates: true,
      run: async ({ deps, body }) => shown(await createAccount(deps, body)),
    }),
    userImport,
    endpoint('GET /users/:accountId', {
      call: 'get',
      summary: 'One account.',
      answer: user,
      run: async ({ deps, path }) => shown(await requireAccount(deps, path.accountId)),
    }),
    endpoint('PATCH /users/:accountId', {
      call: 'update',
      summary: 'What is left out stays as it is, and null clears it.',
      body: input('UserChanges', { ...details, ...switches }),
      answer: user,
      run: async ({ deps, path, body }) =>
        shown(await updateAccount(deps, await requireAccount(deps, path.accountId), body)),
    }),
    endpoint('DELETE /users/:accountId', {
      call: 'delete',
      summary: 'Deletes the account, with its tokens.',
      run: async ({ deps, path }) => deleteUser(deps, await requireAccount(deps, path.accountId)),
    }),
    endpoint('POST /users/:accountId/sign-out', {
      call: 'signOut',
      summary: 'Signs them out of Foyer in every browser. Their apps stay connected.',
      run: async ({ deps, path }) => signUserOut(deps, await requireAccount(deps, path.accountId)),
    }),
    endpoint('POST /users/:accountId/reset-password', {
      call: 'resetPassword',
      summary: 'Sets a new password, and signs them out.',
      body: input('NewPassword', { password: text.optional().describe('Foyer makes one, unless set.') }),
      bodyIsOptional: true,
      answer: answer(
        'PasswordReset',
        z.object({
          password: z.string().optional().describe('The one that Foyer made. No other answer has it.'),
          removedApps: z.int().describe('An account whose address was never confirmed loses its connected apps.'),
        }),
      ),
      async run({ deps: outer, path, body }) {
        const { madePassword, removedApps } = await sparingAdmins(outer, path.accountId, (deps, found) =>
          resetUsersPassword(deps, found, body.password),
        );
        return { password: madePassword, removedApps };
      },
    }),
    endpoint('POST /users/:accountId/reset-second-factor', {
      call: 'resetSecondFactor',
      summary: 'Removes their authenticator app and passkeys, and signs them out.',
      answer: answer(
        'SecondFactorReset',
        z.object({
          issuers: z.array(z.string()).describe('The providers that can still open the account, by its id.'),
        }),
      ),
      run: async ({ deps, path }) => ({ issuers: await sparingAdmins(deps, path.accountId, resetUsersFactors) }),
    }),
    endpoint('POST /users/:accountId/sign-in-link', {
      call: 'signInLink',
      summary: 'A link that signs them in once, within 15 minutes. A second factor is still asked for.',
      answer: answer('SignInLink', z.object({ url: z.string() })),
      run: async ({ deps, path }) => ({
        url: `${deps.issuer}/ap/link?token=${await sparingAdmins(deps, path.accountId, createSignInLink)}`,
      }),
    }),
    endpoint('POST /users/:accountId/send-reset-link', {
      call: 'sendResetLink',
      summary: 'Mails them a link to choose a new password.',
      run: ({ deps, path }) => sparingAdmins(deps, path.accountId, sendResetLink),
    }),
    endpoint('GET /users/:accountId/waits', {
      call: 'waits',
      summary: 'The waits that they are under, on one page.',
      answer: pageOf(wait),
      async run({ deps, path }) {
        const waits = await waitsOf(deps, await requireAccount(deps, path.accountId));
        const items = waits.map(({ cause, left }) => ({ cause, endsAt: isoTimeOf(deps.clock.now() + left) }));
        return { items, nextCursor: null };
      },
    }),
    endpoint('DELETE /users/:accountId/waits', {
      call: 'liftWaits',
      summary: 'Lets them try again at once.',
      run: ({ deps, path }) => sparingAdmins(deps, path.accountId, liftUsersWaits),
    }),
    endpoint('GET /users/:accountId/apps', {
      call: 'apps',
      summary: 'Their connected apps, newest first, on one page.',
      answer: pageOf(connectedApp),
      async run({ deps, path }) {
        const apps = await appsOfUser(deps, await requireAccount(deps, path.accountId));
        const items = apps.map(({ application, scopes, userId, since }) => ({
          applicationId: application.id,
          name: application.name,
          company: application.companyName,
          scopes,
          userId,
          connectedAt: isoTimeOf(since),
        }));
        return { items, nextCursor: null };
      },
    }),
    endpoint('DELETE /users/:accountId/apps/:applicationId', {
      call: 'removeApp',
      summary: "Ends the app's tokens for this user, and their consent.",
      run: async ({ deps, path }) =>
        removeUsersApp(deps, await requireAccount(deps, path.accountId), path.applicationId),
    }),
  ],
};
