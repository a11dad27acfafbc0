import type { FastifyReply } from 'fastify';
import { type FormContext, fieldsOf, switchesOf } from '../../apps/client-form/fields.js';
import {
  blankForm,
  type ClientForm,
  checkClientForm,
  formOf,
  withoutPrivateKeys,
} from '../../apps/client-form/form.js';
import { clientTypes } from '../../apps/client-kinds.js';
import { clientsOf, createClient, deleteClient, updateClient } from '../../apps/clients.js';
import { tokenRulesOf } from '../../apps/token-rules.js';
import { hasOwnHost } from '../../apps/verification.js';
import type { Params } from '../../oauth/params.js';
import { builtInScopeNames } from '../../oauth/scopes.js';
import type { Client, ClientSettings, ClientType } from '../../store/apps/clients.js';
import { redirectToPage, sendPage } from '../web/send.js';
import { finish, shellOf } from '../web/signed-in.js';
import type { PageRouter } from '../web/visit.js';
import type { ApplicationVisit, ClientVisit } from './guards.js';
import { developerOf } from './guards.js';
import { APPLICATION, applicationPath, CLIENT, clientPath, savedClientPath } from './paths.js';
import { ClientFormPage } from './views/client-form.js';
import { DeletePage } from './views/frame.js';

export function addClientRoutes(application: PageRouter<ApplicationVisit>, client: PageRouter<ClientVisit>): void {
  for (const type of clientTypes) {
    application.get(`${APPLICATION}/new-${type}-client`, async (visit) =>
      sendForm(visit, undefined, blankForm(visit.deps, type)),
    );
    application.post(`${APPLICATION}/new-${type}-client`, (visit, form) => save(visit, undefined, type, form));
  }
  client.get(CLIENT, async (visit) => sendForm(visit, visit.client, formOf(visit.deps, visit.client.settings)));
  client.post(CLIENT, (visit, form) => save(visit, visit.client, visit.client.settings.type, form));
  client.get(`${CLIENT}/delete`, async (visit) => {
    const { thisClient, deleteClientLead } = visit.text.console;
    const action = `${clientPath(visit.client)}/delete`;
    return sendPage(
      visit,
      <DeletePage
        shell={shellOf(visit)}
        application={visit.application}
        action={action}
        title={visit.text.console.deleteTitle(thisClient)}
        id={visit.client.id}
        warning={deleteClientLead}
        losesMark={hasOwnHost(visit.client, await clientsOf(visit.deps, visit.application))}
      />,
    );
  });
  client.post(`${CLIENT}/delete`, async (visit) => {
    await deleteClient(visit.deps, developerOf(visit), visit.client);
    return finish(visit, applicationPath(visit.application.id), 'deleted');
  });
}

function contextOf({ deps, application }: ApplicationVisit): FormContext {
  return { deps, owner: application, scopes: [...builtInScopeNames, ...application.allowedScopes] };
}

function sendForm(
  visit: ApplicationVisit,
  client: Client | undefined,
  form: ClientForm,
  extra: { problem?: string; addTo?: string } = {},
): FastifyReply {
  const { deps, application } = visit;
  const settings = client?.settings ?? ({ type: form.type, strict: null } as ClientSettings);
  const action = client ? clientPath(client) : `${applicationPath(application.id)}/new-${form.type}-client`;
  const page = (
    <ClientFormPage
      shell={shellOf(visit)}
      application={application}
      action={action}
      clientId={client?.id}
      form={form}
      context={contextOf(visit)}
      rules={tokenRulesOf(deps, settings)}
      {...extra}
    />
  );
  return sendPage(visit, page, extra.problem ? 400 : 200);
}

async function save(
  visit: ApplicationVisit,
  client: Client | undefined,
  type: ClientType,
  params: Params,
): Promise<FastifyReply> {
  const { deps, application, text } = visit;
  const typed: ClientForm = {
    type,
    entries: Object.fromEntries(
      fieldsOf(type).map(({ name }) => [name, params.all(name).map((value) => ({ typed: value }))]),
    ),
    switchedOn: switchesOf(type).filter((name) => params.text(name) !== ''),
  };
  const context = contextOf(visit);
  // "Add Another" without JavaScript.
  if (params.text('add'))
    return sendForm(visit, client, withoutPrivateKeys(context, typed, client), { addTo: params.text('add') });

  const { form, settings } = checkClientForm(context, typed, client);
  if (!settings) return sendForm(visit, client, form, { problem: text.common.checkFields });
  if (client) await updateClient(deps, developerOf(visit), client, settings);
  const ref = client?.ref ?? (await createClient(deps, developerOf(visit), application, settings));
  if (!ref) return sendForm(visit, client, form, { problem: text.console.tooManyClients });
  return redirectToPage(visit, savedClientPath(application.id, ref));
}
