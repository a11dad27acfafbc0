import type { FastifyReply } from 'fastify';
import type { Params } from '../../../oauth/params.js';
import { ConflictError } from '../../../operator/refusals.js';
import { NO_CHOICES } from '../../../operator/transfer/columns/choices.js';
import { type UploadState, withoutSecrets } from '../../../operator/transfer/upload-state.js';
import { MAX_UPLOAD_BYTES, type Uploads, uploadOf } from '../../../operator/transfer/uploads.js';
import { reasonOf } from '../../../platform/setup-error.js';
import { redirectToPage, sendPage } from '../../web/send.js';
import { recentlySignedIn, shellOf } from '../../web/signed-in.js';
import type { OperatorRouters, OperatorVisit } from '../guards.js';
import { readSettingsForm } from './import-settings.js';
import { ChooseFilePage, ImportPage } from './views/import.js';
import { IMPORT } from './views/paths.js';

function shownIn(form: Params): Pick<UploadState, 'id' | 'round'> {
  return { id: form.text('id'), round: Number(form.text('round')) };
}

export function addImportRoutes({ admins }: OperatorRouters, uploads: Uploads): void {
  // Asked for before the upload too, so that none is lost to a sign-in.
  const recently = admins.guarded(recentlySignedIn<OperatorVisit>);
  recently.get(IMPORT, (visit) => sendForm(visit));
  recently.largeUpload(IMPORT, MAX_UPLOAD_BYTES, async (visit, _form, sent) => {
    const { deps, user } = visit;
    const files = ['file', 'second_file'].flatMap((name) => sent.get(name) ?? []);
    for (const other of sent.values()) if (!files.includes(other)) await other.close();
    if (files.length === 0) return sendForm(visit, 'Choose a file that is not empty.');
    const warn = (error: unknown): void => deps.log.warn(`An import failed: ${reasonOf(error)}`);
    await uploads.begin(deps, user, files, { choices: NO_CHOICES }, warn);
    return redirectToPage(visit, `${IMPORT}/latest`);
  });

  admins.get(`${IMPORT}/latest`, async (visit) => {
    const state = await uploadOf(visit.deps, visit.user);
    if (!state) return sendForm(visit);
    if (state.stage === 'checking' || state.stage === 'importing') visit.reply.header('refresh', '2');
    return sendPage(visit, <ImportPage shell={shellOf(visit)} state={state} />);
  });
  admins.post(`${IMPORT}/latest/check`, async (visit, form) => {
    const [shown, state] = [shownIn(form), await uploadOf(visit.deps, visit.user)];
    // The menus are numbered as the dry run listed the columns.
    if (state?.id !== shown.id || state.round !== shown.round)
      throw new ConflictError('There has been another dry run since. Look at that one first.');
    const { settings, problems } = readSettingsForm(state, form);
    if (Object.keys(problems).length > 0) {
      const { hasPepper, hasHashConfig } = state.settings;
      const typed = { ...state, settings: { ...withoutSecrets(settings), hasPepper, hasHashConfig } };
      return sendPage(visit, <ImportPage shell={shellOf(visit)} state={typed} problems={problems} />, 400);
    }
    await uploads.ask(visit.deps, visit.user, shown, settings);
    return redirectToPage(visit, `${IMPORT}/latest`);
  });
  for (const [step, pages] of [
    ['import', recently],
    ['cancel', admins],
  ] as const)
    pages.post(`${IMPORT}/latest/${step}`, async (visit, form) => {
      await uploads.ask(visit.deps, visit.user, shownIn(form), step);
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
