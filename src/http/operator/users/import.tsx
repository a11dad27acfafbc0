import type { FastifyReply } from 'fastify';
import { MAX_UPLOAD_BYTES, type Uploads, uploadOf } from '../../../operator/transfer/uploads.js';
import { reasonOf } from '../../../platform/setup-error.js';
import { redirectToPage, sendPage } from '../../web/send.js';
import { recentlySignedIn, shellOf } from '../../web/signed-in.js';
import type { OperatorRouters, OperatorVisit } from '../guards.js';
import { ChooseFilePage, IMPORT, ImportPage } from './views/import.js';

export function addImportRoutes({ admins }: OperatorRouters, uploads: Uploads): void {
  // Asked for before the upload too, so that none is lost to a sign-in.
  const recently = admins.guarded(recentlySignedIn<OperatorVisit>);
  recently.get(IMPORT, (visit) => sendForm(visit));
  recently.largeUpload(IMPORT, MAX_UPLOAD_BYTES, async (visit, form, files) => {
    const { deps, user } = visit;
    const file = files.get('file');
    for (const other of files.values()) if (other !== file) await other.close();
    if (!file) return sendForm(visit, 'Choose a file that is not empty.');
    const options = { allowNoPassword: form.text('allow_no_password') !== '' };
    await uploads.begin(deps, user, file, options, (error) => deps.log.warn(`An import failed: ${reasonOf(error)}`));
    return redirectToPage(visit, `${IMPORT}/latest`);
  });

  admins.get(`${IMPORT}/latest`, async (visit) => {
    const state = await uploadOf(visit.deps, visit.user);
    if (!state) return sendForm(visit);
    if (state.stage === 'checking' || state.stage === 'importing') visit.reply.header('refresh', '2');
    return sendPage(visit, <ImportPage shell={shellOf(visit)} state={state} />);
  });
  for (const [step, pages] of [
    ['import', recently],
    ['cancel', admins],
  ] as const)
    pages.post(`${IMPORT}/latest/${step}`, async (visit, form) => {
      await uploads.ask(visit.deps, visit.user, form.text('id'), step);
      return redirectToPage(visit, `${IMPORT}/latest`);
    });
}

async function sendForm(visit: OperatorVisit, problem?: string): Promise<FastifyReply> {
  const latest = await uploadOf(visit.deps, visit.user);
  return sendPage(
    visit,
    <ChooseFilePage shell={shellOf(visit)} latest={latest} problem={problem} />,
    problem ? 400 : 200,
  );
}
