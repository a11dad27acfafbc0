import type { FastifyReply } from 'fastify';
import { handleOf } from '../../../accounts/own-login.js';
import { removeUsersApp } from '../../../operator/accounts.js';
import { adminRoles, listAdmins, setAdminRole } from '../../../operator/admins.js';
import { liftUsersWaits, reportOn, requireUserById, sendResetLink } from '../../../operator/support/helping.js';
import { newestUsers, searchUsers } from '../../../operator/support/search.js';
import {
  deleteUser,
  disableUser,
  enableUser,
  requireKnownOwner,
  resetUsersFactors,
  setConsoleAllowed,
  signUserOut,
} from '../../../operator/users.js';
import type { User } from '../../../store/accounts/users.js';
import { withBrowserNames } from '../../web/browser-names.js';
import { sendPage } from '../../web/send.js';
import { recentlySignedIn } from '../../web/signed-in.js';
import { type PageRouter, pathPart, queryText } from '../../web/visit.js';
import { reports } from '../done.js';
import type { OperatorRouters, OperatorVisit } from '../guards.js';
import { ConfirmPage } from '../views/frame.js';
import { UsersPage } from './views/list.js';
import { userPath } from './views/paths.js';
import { RolePage } from './views/role.js';
import { UserPage } from './views/user.js';

const USER = userPath({ id: ':userId' });

const { finish, shellOf } = reports({
  disable: 'The account is disabled and signed out. Its apps are refused.',
  enable: 'The account is enabled. Its apps work again.',
  'sign-out': 'They are signed out everywhere.',
  'send-reset-link': 'A link is on its way to their address. It works for an hour.',
  'lift-waits': 'They can try again now.',
  'remove-app': 'The app is removed, and its tokens are refused.',
  'reset-second-factor': 'Their passkeys and authenticator app are removed, and they are signed out.',
  role: 'Saved. It counts from their next request.',
  delete: 'The account is deleted.',
});

interface AboutUser extends OperatorVisit {
  /** The account that the page is about. `user` is who looks at it. */
  subject: User;
}

async function aboutUser(
  visit: OperatorVisit,
  next: (visit: AboutUser) => Promise<FastifyReply>,
): Promise<FastifyReply> {
  return next({ ...visit, subject: await requireUserById(visit.deps, pathPart(visit, 'userId')) });
}

const atOnce = {
  disable: disableUser,
  enable: enableUser,
  'sign-out': signUserOut,
  'send-reset-link': sendResetLink,
  'lift-waits': liftUsersWaits,
} as const;

export function addUserRoutes({ staff, admins }: OperatorRouters): void {
  staff.get('/admin/users', showUsers);
  const pages = staff.guarded(aboutUser);
  pages.get(USER, async (visit) => {
    const report = await reportOn(visit.deps, visit.subject);
    const browsers = await withBrowserNames(visit, report.sessions);
    return sendPage(visit, <UserPage shell={shellOf(visit)} report={report} browsers={browsers} />);
  });
  for (const action of Object.keys(atOnce) as (keyof typeof atOnce)[])
    pages.post(`${USER}/${action}`, async (visit) => {
      await atOnce[action](visit.deps, visit.subject);
      return finish(visit, userPath(visit.subject), action);
    });
  addLastingActions(pages.guarded(recentlySignedIn<AboutUser>));
  addRoleRoutes(admins.guarded(aboutUser).guarded(recentlySignedIn<AboutUser>));
}

async function showUsers(visit: OperatorVisit): Promise<FastifyReply> {
  const { deps } = visit;
  const search = queryText(visit, 'search').trim();
  const cursor = queryText(visit, 'cursor');
  const listed = search
    ? { found: await searchUsers(deps, search) }
    : { newest: await newestUsers(deps, cursor), admins: cursor ? [] : await listAdmins(deps) };
  return sendPage(visit, <UsersPage shell={shellOf(visit)} search={search} {...listed} />);
}

function addLastingActions(pages: PageRouter<AboutUser>): void {
  const ask = (action: string, words: { title: string; warning: string; submit: string }): void =>
    pages.get(`${USER}/${action}`, async (visit) => {
      const back = { to: userPath(visit.subject), label: handleOf(visit.subject) };
      return sendPage(
        visit,
        <ConfirmPage
          shell={shellOf(visit)}
          tab="users"
          back={back}
          lead={back.label}
          action={visit.request.url}
          {...words}
        />,
      );
    });

  ask('reset-second-factor', {
    title: 'Reset the second factor?',
    warning:
      'This removes their passkeys, their authenticator app and the providers that they linked, and signs them out. Whoever has the password can then get in, so make sure that it is the owner who asks.',
    submit: 'Reset',
  });
  pages.post(`${USER}/reset-second-factor`, async (visit) => {
    await resetUsersFactors(visit.deps, visit.subject);
    return finish(visit, userPath(visit.subject), 'reset-second-factor');
  });

  ask('remove-app/:applicationId', {
    title: 'Remove this app from the account?',
    warning: 'Its tokens end at once. Only the user can connect it again.',
    submit: 'Remove',
  });
  pages.post(`${USER}/remove-app/:applicationId`, async (visit) => {
    await removeUsersApp(visit.deps, visit.subject, pathPart(visit, 'applicationId'));
    return finish(visit, userPath(visit.subject), 'remove-app');
  });

  ask('delete', {
    title: 'Delete this account?',
    warning:
      'It is deleted for good, and every app loses its link to it. To keep someone out for a while, disable them instead.',
    submit: 'Delete',
  });
  pages.post(`${USER}/delete`, async (visit) => {
    await deleteUser(visit.deps, visit.subject);
    return finish(visit, '/admin/users', 'delete');
  });
}

function addRoleRoutes(pages: PageRouter<AboutUser>): void {
  pages.get(`${USER}/role`, async (visit) => sendPage(visit, <RolePage shell={shellOf(visit)} user={visit.subject} />));
  pages.post(`${USER}/role`, async (visit, form) => {
    const { deps, subject } = visit;
    const role = adminRoles.find((name) => name === form.text('role')) ?? null;
    const consoleAllowed = form.text('console') !== '';
    // A page shows the address, so that is what the admin went by. An account that signs in elsewhere is vouched for there.
    const naming = subject.ownsAddress ? 'address' : 'accountId';
    if (role && role !== subject.adminRole) requireKnownOwner(subject, naming);
    if (consoleAllowed !== subject.consoleAllowed) await setConsoleAllowed(deps, subject, consoleAllowed, naming);
    if (role !== subject.adminRole) await setAdminRole(deps, subject, role);
    return finish(visit, userPath(subject), 'role');
  });
}
