import {
  appsOfUser,
  createAccount,
  pageOfUsers,
  removeUsersApp,
  requireAccount,
  updateAccount,
} from '../../operator/accounts.js';
import { deleteUser, signUserOut } from '../../operator/users.js';
import type { User } from '../../store/accounts/users.js';
import { queryParams, rawQuery } from '../requests/params.js';
import type { AddResource, Call } from './calls.js';
import { bodies, bodyOf, checked, listQuery } from './input.js';

export function addUserRoutes(add: AddResource): void {
  add(
    '/users',
    {
      async GET({ deps, request }) {
        const query = queryParams(request);
        const given = Object.fromEntries(
          [...new URLSearchParams(rawQuery(request)).keys()].map((name) => [name, query.optional(name)]),
        );
        const { users, nextCursor } = await pageOfUsers(deps, checked(listQuery, given));
        return { items: users.map(shown), nextCursor };
      },
      POST: async ({ deps, request }) => shown(await createAccount(deps, bodyOf(request, bodies.createUser))),
    },
    { creates: true },
  );
  add('/users/:accountId', {
    GET: async (call) => shown(await userOf(call)),
    PATCH: async (call) =>
      shown(await updateAccount(call.deps, await userOf(call), bodyOf(call.request, bodies.updateUser))),
    DELETE: async (call) => deleteUser(call.deps, await userOf(call)),
  });
  add('/users/:accountId/sign-out', { POST: async (call) => signUserOut(call.deps, await userOf(call)) });
  add('/users/:accountId/apps', {
    async GET(call) {
      const items = (await appsOfUser(call.deps, await userOf(call))).map(({ application, scopes, userId, since }) => ({
        applicationId: application.id,
        name: application.name,
        company: application.companyName,
        scopes,
        userId,
        connectedAt: new Date(since).toISOString(),
      }));
      return { items, nextCursor: null };
    },
  });
  add('/users/:accountId/apps/:applicationId', {
    DELETE: async (call) => removeUsersApp(call.deps, await userOf(call), call.path.applicationId ?? ''),
  });
}

function userOf({ deps, path }: Call): Promise<User> {
  return requireAccount(deps, path.accountId ?? '');
}

function shown(user: User): object {
  const { accountId, name, email, emailVerified, postalCode, username, claims, disabled, createdAt } = user;
  const { givenName = null, familyName = null, picture = null } = user.extraProfile;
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
    claims,
    disabled,
    createdAt: new Date(createdAt).toISOString(),
  };
}
