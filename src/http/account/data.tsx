import type { FastifyReply } from 'fastify';
import type { VNode } from 'preact';
import { hasOwnLogin } from '../../accounts/own-login.js';
import { checkPassword } from '../../accounts/sign-in/credentials.js';
import type { Params } from '../../oauth/params.js';
import { personalDataOf } from '../../oauth/personal-data.js';
import { deleteOwnAccount } from '../../operator/deleting-accounts.js';
import { signBrowserOut } from '../web/browser-session.js';
import { acceptedPasskeys } from '../web/ceremony.js';
import { passwordAttempt, sendRefusal } from '../web/password-form.js';
import { sendDownload, sendPage } from '../web/send.js';
import { recentlySignedIn, shellOf, type UserVisit } from '../web/signed-in.js';
import type { PageRouter } from '../web/visit.js';
import { AccountDeletedPage, DeleteAccountPage, DownloadPage } from './views/data.js';

export function addDataRoutes(pages: PageRouter<UserVisit>): void {
  const recently = pages.guarded(recentlySignedIn<UserVisit>);
  recently.get('/account/data', async (visit) => sendPage(visit, <DownloadPage shell={shellOf(visit)} />));
  recently.get('/account/data.json', async (visit) => {
    const json = JSON.stringify(await personalDataOf(visit.deps, visit.user), null, 2);
    return sendDownload(visit, 'account.json', 'application/json', `${json}\n`);
  });
  // An account without a password here shows that it is its owner by signing in again.
  const proven = pages.guarded<UserVisit>((visit, next) =>
    hasOwnLogin(visit.deps, visit.user) ? next(visit) : recentlySignedIn(visit, next),
  );
  proven.get('/account/delete', async (visit) => sendPage(visit, deletePage(visit, {})));
  proven.post('/account/delete', remove);
}

function deletePage(visit: UserVisit, problems: { problem?: string; passwordProblem?: string }): VNode {
  return <DeleteAccountPage shell={shellOf(visit)} needsPassword={hasOwnLogin(visit.deps, visit.user)} {...problems} />;
}

async function remove(visit: UserVisit, form: Params): Promise<FastifyReply> {
  const { deps, user, text } = visit;
  const refusal =
    hasOwnLogin(deps, user) && (await checkPassword(deps, user, passwordAttempt(visit, form.text('password'))));
  if (refusal) return sendRefusal(visit, refusal, (passwordProblem) => deletePage(visit, { passwordProblem }));
  const obstacles = await deleteOwnAccount(deps, user);
  if (obstacles === 'lastAdmin') return sendPage(visit, deletePage(visit, { problem: text.account.lastAdmin }), 409);
  const inTheWay = obstacles.map(({ name }) => name);
  if (inTheWay.length > 0)
    return sendPage(
      visit,
      deletePage(visit, { problem: text.account.lastMember({ companies: text.format.list(inTheWay) }) }),
      409,
    );
  await signBrowserOut(visit);
  return sendPage(visit, <AccountDeletedPage signal={acceptedPasskeys(visit, user, [])} />);
}
