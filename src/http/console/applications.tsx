import type { FastifyReply } from 'fastify';
import { type ApplicationForm, deleteApplication, saveApplication } from '../../apps/applications.js';
import { assistantsOf, linkFaultsOf, linkLimitsOf } from '../../apps/assistants.js';
import { blankForm, formOf } from '../../apps/client-form/form.js';
import { clientsOf, liveOldSecret } from '../../apps/clients.js';
import { tokenRulesOf } from '../../apps/token-rules.js';
import { apiKeyOf } from '../../oauth/clients/api-key.js';
import type { Params } from '../../oauth/params.js';
import type { Application } from '../../store/apps/applications.js';
import { sendPage } from '../web/send.js';
import { finish, shellOf } from '../web/signed-in.js';
import type { PageRouter } from '../web/visit.js';
import type { ApplicationVisit, CompanyVisit, ConsoleVisit } from './guards.js';
import { developerOf } from './guards.js';
import { APPLICATION, applicationPath, COMPANY } from './paths.js';
import { snippetsFor } from './snippets.js';
import { ApplicationFormPage } from './views/application-form.js';
import { DeletePage } from './views/frame.js';
import { SettingsPage } from './views/settings.js';

const BLANK: ApplicationForm = { name: '', description: '', privacyUrl: '', consentNote: '' };

export function addRegisterRoutes(pages: PageRouter<CompanyVisit>): void {
  const path = `${COMPANY}/new-application`;
  pages.get(path, async (visit) =>
    sendPage(
      visit,
      <ApplicationFormPage shell={shellOf(visit)} target={{ companyId: visit.company.id }} typed={BLANK} />,
    ),
  );
  pages.upload(path, (visit, form, file) => save(visit, { companyId: visit.company.id }, form, file));
}

export function addApplicationRoutes(pages: PageRouter<ApplicationVisit>): void {
  pages.get(APPLICATION, showSettings);
  pages.get(`${APPLICATION}/edit`, async (visit) =>
    sendPage(
      visit,
      <ApplicationFormPage shell={shellOf(visit)} target={visit.application} typed={visit.application} />,
    ),
  );
  pages.upload(`${APPLICATION}/edit`, (visit, form, file) => save(visit, visit.application, form, file));
  pages.get(`${APPLICATION}/delete`, async (visit) => {
    const { application } = visit;
    const action = `${applicationPath(application.id)}/delete`;
    return sendPage(
      visit,
      <DeletePage
        shell={shellOf(visit)}
        application={application}
        action={action}
        title={visit.text.console.deleteTitle(application.name)}
        warning={visit.text.console.deleteApplicationLead}
      />,
    );
  });
  pages.post(`${APPLICATION}/delete`, async (visit) => {
    await deleteApplication(visit.deps, developerOf(visit), visit.application);
    return finish(visit, '/console', 'deleted');
  });
}

async function save(
  visit: ConsoleVisit,
  target: Application | { companyId: string },
  form: Params,
  file: Buffer | undefined,
): Promise<FastifyReply> {
  const typed = {
    name: form.text('name'),
    description: form.text('description'),
    privacyUrl: form.text('privacy_url'),
    consentNote: form.text('consent_note'),
  };
  const result = await saveApplication(
    visit.deps,
    developerOf(visit),
    target,
    typed,
    file ?? (form.text('remove_logo') ? 'remove' : 'keep'),
  );
  if (!result.problems)
    return finish(visit, applicationPath(result.id), 'id' in target ? 'saved' : 'applicationCreated');
  return sendPage(
    visit,
    <ApplicationFormPage
      shell={shellOf(visit)}
      target={target}
      typed={typed}
      problems={result.problems}
      hadFile={file !== undefined}
    />,
    400,
  );
}

async function showSettings(visit: ApplicationVisit): Promise<FastifyReply> {
  const { deps, application } = visit;
  const clients = [];
  for (const client of await clientsOf(deps, application)) {
    clients.push({
      client,
      issuer: deps.issuer,
      form: formOf(deps, client.settings),
      blank: blankForm(deps, client.settings.type),
      rules: tokenRulesOf(deps, client.settings),
      links: assistantsOf(client.settings).map((assistant) => ({
        assistant,
        limits: linkLimitsOf(deps, assistant),
        faults: linkFaultsOf(deps, assistant, client),
      })),
      apiKey: await apiKeyOf(deps, client),
      snippets: snippetsFor(deps.issuer, client),
      oldSecret: liveOldSecret(deps, client),
    });
  }
  return sendPage(visit, <SettingsPage shell={shellOf(visit)} application={application} clients={clients} />);
}
