import type { FastifyReply } from 'fastify';
import { checkAppName } from '../../../apps/fields.js';
import type { Params } from '../../../oauth/params.js';
import { addApi, removeApi, requireApiByIdOrUrl, updateApi } from '../../../operator/apis.js';
import { BadFieldError } from '../../../operator/refusals.js';
import { listScopes } from '../../../operator/scopes.js';
import { formatDuration, parseDuration } from '../../../platform/duration.js';
import { MAX_APP_NAME_LENGTH } from '../../../platform/limits.js';
import type { Api, ApiSettings } from '../../../store/oauth/apis.js';
import { sendPage } from '../../web/send.js';
import { recentlySignedIn } from '../../web/signed-in.js';
import { type PageRouter, pathPart } from '../../web/visit.js';
import type { OperatorVisit } from '../guards.js';
import { namesIn, settle, textsOf } from './forms.js';
import { scopeReports } from './scopes.js';
import { ApiFormPage, type ApiValues, RemoveApiPage } from './views/apis.js';

const PATH = '/admin/apis';
const LIST = '/admin/scopes';

const { finish, shellOf } = scopeReports;

const BLANK: ApiValues = {
  url: '',
  name: '',
  scopes: [],
  tokenFormat: 'opaque',
  accessTokenLife: '',
  clients: '',
  selfRegistered: false,
  revealAccountId: false,
};

interface ApiVisit extends OperatorVisit {
  api: Api;
}

type FormVisit = OperatorVisit & Partial<ApiVisit>;

export function addApiRoutes(admins: PageRouter<OperatorVisit>): void {
  admins.get(`${PATH}/new`, show);
  admins.post(`${PATH}/new`, submit);
  const one = admins.guarded(withApi);
  one.get(`${PATH}/:id/edit`, show);
  one.post(`${PATH}/:id/edit`, submit);
  const recent = admins.guarded(recentlySignedIn<OperatorVisit>).guarded(withApi);
  recent.get(`${PATH}/:id/remove`, async (visit) =>
    sendPage(visit, <RemoveApiPage shell={shellOf(visit)} api={visit.api} />),
  );
  recent.post(`${PATH}/:id/remove`, async (visit) => {
    await removeApi(visit.deps, visit.api);
    return finish(visit, LIST, 'apiRemoved');
  });
}

async function withApi(visit: OperatorVisit, next: (visit: ApiVisit) => Promise<FastifyReply>): Promise<FastifyReply> {
  return next({ ...visit, api: await requireApiByIdOrUrl(visit.deps, pathPart(visit, 'id')) });
}

async function show(visit: FormVisit): Promise<FastifyReply> {
  const { api, deps } = visit;
  const page = { api, values: api ? valuesOf(api) : BLANK, scopes: await listScopes(deps) };
  return sendPage(visit, <ApiFormPage shell={shellOf(visit)} {...page} />);
}

async function submit(visit: FormVisit, form: Params): Promise<FastifyReply> {
  const values: ApiValues = {
    ...textsOf(form, 'url', 'name', 'accessTokenLife', 'clients'),
    scopes: [...new Set(form.all('scopes'))],
    tokenFormat: form.text('tokenFormat') === 'jwt' ? 'jwt' : 'opaque',
    selfRegistered: form.text('selfRegistered') !== '',
    revealAccountId: form.text('revealAccountId') !== '',
  };
  const page = { api: visit.api, values, scopes: await listScopes(visit.deps) };
  return settle(
    visit,
    save(visit, values),
    () => finish(visit, LIST, 'apiSaved'),
    (refusal) => <ApiFormPage shell={shellOf(visit)} refusal={refusal} {...page} />,
  );
}

async function save({ deps, api }: FormVisit, { url, ...values }: ApiValues): Promise<Api> {
  const name = checkAppName(values.name).value;
  if (!name) throw new BadFieldError('name', `Use 1 to ${MAX_APP_NAME_LENGTH} characters.`);
  const accessTokenLife = values.accessTokenLife ? parseDuration(values.accessTokenLife) : null;
  if (accessTokenLife === undefined) throw new BadFieldError('accessTokenLife', 'Use a time such as 5m or 1h.');
  const settings: Omit<ApiSettings, 'url'> = { ...values, name, accessTokenLife, clients: namesIn(values.clients) };
  return api ? updateApi(deps, api, settings) : addApi(deps, { url, ...settings });
}

function valuesOf({ accessTokenLife, clients, ...api }: Api): ApiValues {
  return {
    ...api,
    accessTokenLife: accessTokenLife === null ? '' : formatDuration(accessTokenLife),
    clients: clients.join(' '),
  };
}
