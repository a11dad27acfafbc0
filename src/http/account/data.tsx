import type { FastifyReply } from 'fastify';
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
  pages.get('/account/delete', async (visit) => sendPage(visit, <DeleteAccountPage shell={shellOf(visit)} />));
  pages.post('/account/delete', remove);
}

async function remove(visit: UserVisit, form: Params): Promise<FastifyReply> {
  const { deps, user, text } = visit;
  const shell = shellOf(visit);
  const refusal = await checkPassword(deps, user, passwordAttempt(visit, form.text('password')));
  if (refusal)
    return sendRefusal(visit, refusal, (problem) => <DeleteAccountPage shell={shell} passwordProblem={problem} />);
  const inTheWay = (await deleteOwnAccount(deps, user)).map(({ name }) => name);
  if (inTheWay.length > 0)
    return sendPage(visit, <DeleteAccountPage shell={shell} problem={text.account.lastMember(inTheWay)} />, 409);
  await signBrowserOut(visit);
  return sendPage(visit, <AccountDeletedPage signal={acceptedPasskeys(visit, user, [])} />);
}
