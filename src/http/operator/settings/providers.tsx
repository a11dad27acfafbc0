import type { FastifyReply } from 'fastify';
import type { VNode } from 'preact';
import type { Params } from '../../../oauth/params.js';
import {
  addProvider,
  checkRemovable,
  type ListedProvider,
  listProviders,
  type ProviderFields,
  removeProvider,
  requireChangeable,
  updateProvider,
} from '../../../operator/doors/providers.js';
import { sendPage } from '../../web/send.js';
import { recentlySignedIn } from '../../web/signed-in.js';
import { type PageRouter, pathPart } from '../../web/visit.js';
import { reports } from '../done.js';
import type { OperatorVisit } from '../guards.js';
import { namesIn, type Refusal, settle, textsOf } from './forms.js';
import {
  ChangeIssuerPage,
  ProviderFormPage,
  ProvidersPage,
  type ProviderValues,
  RemoveProviderPage,
} from './views/providers.js';

const PATH = '/admin/providers';

const { finish, shellOf } = reports({
  added: 'The provider is added. Register its callback URL there, if you have not yet.',
  saved: 'The provider is saved.',
  removed: 'The provider is removed, and its sessions have ended.',
});

interface ProviderVisit extends OperatorVisit {
  provider: ListedProvider;
}

export function addProviderRoutes(admins: PageRouter<OperatorVisit>): void {
  admins.get(PATH, async (visit) => {
    const { deps } = visit;
    const page = { providers: await listProviders(deps), publicUrl: deps.issuer, policy: deps.accountPolicy };
    return sendPage(visit, <ProvidersPage shell={shellOf(visit)} {...page} />);
  });

  // A provider can open accounts, so every change needs a recent sign-in.
  const recent = admins.guarded(recentlySignedIn<OperatorVisit>);
  recent.get(`${PATH}/new`, async (visit) => sendPage(visit, formPage(visit, {})));
  recent.post(`${PATH}/new`, (visit, form) => {
    const values = { ...valuesIn(form), ...textsOf(form, 'id', 'issuer') };
    const adding = addProvider(visit.deps, { ...fieldsOf(values), clientSecret: secretIn(form) });
    return answer(visit, adding, 'added', (refusal) => formPage(visit, values, refusal));
  });

  const one = recent.guarded<ProviderVisit>(async (visit, next) =>
    next({ ...visit, provider: await requireChangeable(visit.deps, pathPart(visit, 'id')) }),
  );
  one.get(`${PATH}/:id/edit`, async (visit) => sendPage(visit, formPage(visit, valuesOf(visit.provider))));
  one.post(`${PATH}/:id/edit`, (visit, form) => {
    const values = valuesIn(form);
    const saving = updateProvider(visit.deps, visit.provider.id, { ...fieldsOf(values), clientSecret: secretIn(form) });
    return answer(visit, saving, 'saved', (refusal) => formPage(visit, values, refusal));
  });
  one.get(`${PATH}/:id/issuer`, async (visit) => sendPage(visit, issuerPage(visit, valuesOf(visit.provider))));
  one.post(`${PATH}/:id/issuer`, (visit, form) => {
    const values = textsOf(form, 'issuer', 'clientId');
    const saving = updateProvider(visit.deps, visit.provider.id, { ...values, clientSecret: secretIn(form) });
    return answer(visit, saving, 'saved', (refusal) => issuerPage(visit, values, refusal));
  });
  one.get(`${PATH}/:id/remove`, async (visit) => {
    const { deps, provider, session } = visit;
    await checkRemovable(deps, provider.id);
    const isOwnWayIn = session.method === 'provider' && session.credential === provider.issuer;
    return sendPage(visit, <RemoveProviderPage shell={shellOf(visit)} provider={provider} isOwnWayIn={isOwnWayIn} />);
  });
  one.post(`${PATH}/:id/remove`, async (visit) => {
    await removeProvider(visit.deps, visit.provider.id);
    return finish(visit, PATH, 'removed');
  });
}

function answer(
  visit: OperatorVisit,
  change: Promise<unknown>,
  done: 'added' | 'saved',
  page: (refusal: Refusal) => VNode,
): Promise<FastifyReply> {
  return settle(visit, change, () => finish(visit, PATH, done), page);
}

function valuesIn(form: Params): ProviderValues {
  return textsOf(form, 'name', 'clientId', 'scopes', 'accountIdClaim', 'claims');
}

function secretIn(form: Params): string | undefined {
  return form.text('clientSecret').trim() || undefined;
}

function valuesOf({ seeded: _, scopes, claims, ...provider }: ListedProvider): ProviderValues {
  return { ...provider, scopes: scopes.join(' '), claims: claims.join(' ') };
}

function fieldsOf({ accountIdClaim, claims = '', ...values }: ProviderValues): ProviderFields {
  return { ...values, accountIdClaim: accountIdClaim || null, claims: namesIn(claims) };
}

function formPage(visit: OperatorVisit & Partial<ProviderVisit>, values: ProviderValues, refusal?: Refusal): VNode {
  const page = { values, refusal, provider: visit.provider, publicUrl: visit.deps.issuer };
  return <ProviderFormPage shell={shellOf(visit)} {...page} />;
}

function issuerPage(visit: ProviderVisit, values: ProviderValues, refusal?: Refusal): VNode {
  return <ChangeIssuerPage shell={shellOf(visit)} provider={visit.provider} values={values} refusal={refusal} />;
}
