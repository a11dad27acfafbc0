import type { FastifyReply } from 'fastify';
import type { VNode } from 'preact';
import type { Params } from '../../../oauth/params.js';
import { listApis } from '../../../operator/apis.js';
import { BadFieldError } from '../../../operator/refusals.js';
import {
  addScope,
  checkDescriptions,
  listScopes,
  removeScope,
  requireScope,
  updateScope,
} from '../../../operator/scopes.js';
import type { OperatorScope } from '../../../store/oauth/scopes.js';
import { sendPage } from '../../web/send.js';
import { recentlySignedIn } from '../../web/signed-in.js';
import { type PageRouter, queryText } from '../../web/visit.js';
import { type Reports, reports } from '../done.js';
import type { OperatorVisit } from '../guards.js';
import { namesIn, type Refusal, settle, textsOf } from './forms.js';
import { RemoveScopePage, ScopeFormPage, ScopesPage, type ScopeValues } from './views/scopes.js';

const PATH = '/admin/scopes';

export const scopeReports: Reports<'scopeSaved' | 'scopeRemoved' | 'apiSaved' | 'apiRemoved'> = reports({
  scopeSaved: 'The scope is saved. An app can ask for it once you allow that, under Apps.',
  scopeRemoved: 'The scope is removed.',
  apiSaved: 'The API is saved.',
  apiRemoved: 'The API is removed, and its tokens have ended.',
});

const { finish, shellOf } = scopeReports;

interface ScopeVisit extends OperatorVisit {
  scope: OperatorScope;
}

export function addScopeRoutes(admins: PageRouter<OperatorVisit>): void {
  admins.get(PATH, async (visit) => {
    const [scopes, apis] = [await listScopes(visit.deps), await listApis(visit.deps)];
    return sendPage(visit, <ScopesPage shell={shellOf(visit)} scopes={scopes} apis={apis} />);
  });
  admins.get(`${PATH}/new`, async (visit) => sendPage(visit, formPage(visit, { subject: 'user' })));
  admins.post(`${PATH}/new`, (visit, form) => {
    const values = { ...valuesIn(form), ...textsOf(form, 'name') };
    return settle(
      visit,
      fieldsOf(values).then((fields) => addScope(visit.deps, { name: values.name, ...fields })),
      () => finish(visit, PATH, 'scopeSaved'),
      (refusal) => formPage(visit, values, refusal),
    );
  });

  const one = admins.guarded(withScope);
  one.get(`${PATH}/edit`, async (visit) => sendPage(visit, formPage(visit, valuesOf(visit.scope))));
  one.post(`${PATH}/edit`, (visit, form) =>
    settle(
      visit,
      fieldsOf(valuesIn(form)).then((fields) => updateScope(visit.deps, visit.scope.name, fields)),
      () => finish(visit, PATH, 'scopeSaved'),
      (refusal) => formPage(visit, valuesIn(form), refusal),
    ),
  );
  const recent = admins.guarded(recentlySignedIn<OperatorVisit>).guarded(withScope);
  recent.get(`${PATH}/remove`, async (visit) =>
    sendPage(visit, <RemoveScopePage shell={shellOf(visit)} scope={visit.scope} />),
  );
  recent.post(`${PATH}/remove`, async (visit) => {
    await removeScope(visit.deps, visit.scope);
    return finish(visit, PATH, 'scopeRemoved');
  });
}

/** A name may be a URL, or only dots, so it travels in the query. */
async function withScope(
  visit: OperatorVisit,
  next: (visit: ScopeVisit) => Promise<FastifyReply>,
): Promise<FastifyReply> {
  return next({ ...visit, scope: await requireScope(visit.deps, queryText(visit, 'name')) });
}

function valuesIn(form: Params): ScopeValues {
  return textsOf(form, 'description', 'descriptions', 'subject', 'claims');
}

function valuesOf({ claims, descriptions, ...scope }: OperatorScope): ScopeValues {
  const lines = Object.entries(descriptions).map(([tag, text]) => `${tag}: ${text}`);
  return { ...scope, claims: claims.join(' '), descriptions: lines.join('\n') };
}

async function fieldsOf({
  description = '',
  descriptions: typed = '',
  subject,
  claims = '',
}: ScopeValues): Promise<Omit<OperatorScope, 'name'>> {
  const lines = typed.split(/[\r\n]+/).filter((line) => line.trim() !== '');
  const { value: descriptions, problem } = checkDescriptions(
    lines
      .map((line) => /^\s*([\w-]+)[\s:：=]+(.*)$/su.exec(line))
      .map((match, index) => [match?.[1] ?? lines[index] ?? '', match?.[2] ?? '']),
  );
  if (!descriptions) throw new BadFieldError('descriptions', problem);
  return { description, descriptions, subject: subject === 'client' ? 'client' : 'user', claims: namesIn(claims) };
}

function formPage(visit: OperatorVisit & Partial<ScopeVisit>, values: ScopeValues, refusal?: Refusal): VNode {
  return <ScopeFormPage shell={shellOf(visit)} scope={visit.scope} values={values} refusal={refusal} />;
}
