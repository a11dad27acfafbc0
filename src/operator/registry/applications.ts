import { newApplicationId } from '../../apps/applications.js';
import { beginDeleting, finishDeleting } from '../../apps/deleting.js';
import { prepareLogo } from '../../apps/logo.js';
import { withVerificationCheck } from '../../apps/verification.js';
import { isBuiltInScope } from '../../oauth/scopes.js';
import { MAX_APPS_PER_COMPANY } from '../../platform/limits.js';
import type { Application, ApplicationDetails, ApplicationMarks } from '../../store/apps/applications.js';
import type { Keyset } from '../../store/apps/listings.js';
import { apps } from '../../text/en/apps.js';
import { forgetClients } from '../apis.js';
import { markApplication, setSuspended } from '../apps.js';
import { auditOperator, type OperatorDeps } from '../deps.js';
import { BadFieldError, ConflictError } from '../refusals.js';
import { findScope } from '../scopes.js';
import { lockCompany } from './companies.js';
import { changeApplication, changeRegistry, requireApplicationById } from './locks.js';

const textNames = ['name', 'description', 'privacyUrl', 'consentNote'] as const;
const markNames = ['firstParty', 'verified', 'allowedGroups', 'rate'] as const;

/** Checked already, as far as that needs no database. */
export interface ApplicationFields
  extends Pick<ApplicationDetails, (typeof textNames)[number]>,
    Pick<ApplicationMarks, (typeof markNames)[number]> {
  scopes: string[];
  suspended: boolean;
}

export function pageOfApplications(
  { store }: OperatorDeps,
  keyset: Keyset,
  companyId?: string,
): Promise<Application[]> {
  return store.listings.applications(keyset, companyId);
}

export function addApplication(
  outer: OperatorDeps,
  companyId: string,
  fields: ApplicationFields,
): Promise<Application> {
  const id = newApplicationId(outer.idPrefix);
  return changeRegistry(outer, async (deps) => {
    const { applications } = deps.store;
    if (!(await lockCompany(deps, companyId))) throw new BadFieldError('companyId', 'No company has this id.');
    if ((await applications.allOf(companyId)).length >= MAX_APPS_PER_COMPANY)
      throw new ConflictError(apps.settingProblems.tooManyApps);
    const allowedScopes = await ownScopesIn(deps, fields.scopes);
    await applications.save({ ...fields, id, companyId, allowedScopes }, deps.clock.now());
    await auditOperator(deps, `apps add ${id}`);
    return applyMarks(deps, id, fields);
  });
}

/** What is left out stays. `verified` counts after the rest, which may have taken the mark off. */
export function updateApplication(
  outer: OperatorDeps,
  application: Application,
  changes: Partial<ApplicationFields>,
): Promise<Application> {
  const { id } = application;
  return changeApplication(outer, application, async (deps, current) => {
    const texts = changedOf(textNames, changes, current);
    if (Object.keys(texts).length > 0) refuseIfSelfRegistered(current);
    const allowedScopes = changes.scopes ? await ownScopesIn(deps, changes.scopes) : current.allowedScopes;
    const details = { ...texts, ...changedOf(['allowedScopes'], { allowedScopes }, current) };
    if (Object.keys(details).length > 0) {
      await withVerificationCheck(deps, id, () =>
        deps.store.applications.save({ ...current, ...details }, deps.clock.now()),
      );
      await auditOperator(deps, `apps update ${id} ${Object.keys(details).join(',')}`);
    }
    return applyMarks(deps, id, changes);
  });
}

/** Undefined removes it. */
export async function setApplicationLogo(
  outer: OperatorDeps,
  application: Application,
  upload: Buffer | undefined,
): Promise<Application> {
  refuseIfSelfRegistered(application);
  const logo = upload && (await prepareLogo(upload));
  if (typeof logo === 'string') throw new BadFieldError('logo', apps.settingProblems[logo]);
  return changeApplication(outer, application, async (deps, { id }) => {
    await withVerificationCheck(deps, id, () => deps.store.applications.setLogo(id, logo));
    await auditOperator(deps, `apps ${logo ? 'set' : 'remove'}-logo ${id}`);
    return requireApplicationById(deps, id);
  });
}

/** Its clients, its tokens and its users' consent go with it. */
export async function removeApplication(outer: OperatorDeps, application: Application): Promise<void> {
  await changeApplication(outer, application, async (deps, current) => {
    await forgetClients(
      deps,
      (await deps.store.clients.allOf(current.id)).map((client) => client.id),
    );
    await beginDeleting(deps, current);
    await auditOperator(deps, `apps remove ${current.id}`);
  });
  await finishDeleting(outer, application.id);
}

/** Such an application would undo the change when it next says who it is. */
export function refuseIfSelfRegistered({ selfRegistered }: Application): void {
  if (selfRegistered)
    throw new ConflictError(
      'This application registered itself, and keeps its own details and client. You can mark, suspend or delete it.',
    );
}

async function applyMarks(deps: OperatorDeps, id: string, wanted: Partial<ApplicationFields>): Promise<Application> {
  const current = await requireApplicationById(deps, id);
  const marks = changedOf(markNames, wanted, current);
  if (Object.keys(marks).length > 0) await markApplication(deps, current, marks);
  if (wanted.suspended === !current.suspended) await setSuspended(deps, current, wanted.suspended);
  return requireApplicationById(deps, id);
}

function changedOf<Name extends keyof Application>(
  names: readonly Name[],
  wanted: Partial<Pick<Application, NoInfer<Name>>>,
  current: Application,
): Partial<Pick<Application, Name>> {
  const changed: Partial<Pick<Application, Name>> = {};
  for (const name of names)
    if (wanted[name] !== undefined && JSON.stringify(wanted[name]) !== JSON.stringify(current[name]))
      changed[name] = wanted[name];
  return changed;
}

/** Every application has the built-in ones, so naming them does no harm. */
async function ownScopesIn(deps: OperatorDeps, names: string[]): Promise<string[]> {
  const own = names.filter((name) => !isBuiltInScope(name));
  for (const name of own)
    if (!(await findScope(deps, name)))
      throw new BadFieldError('scopes', `You have no scope "${name}". Define it first.`);
  return own;
}
