import { MAX_APPS_PER_COMPANY } from '../platform/limits.js';
import { randomId } from '../platform/random.js';
import type { Application } from '../store/apps/applications.js';
import type { Company } from '../store/apps/companies.js';
import { asMember, auditDeveloper, type Developer } from './companies/members.js';
import { beginDeleting, finishDeleting } from './deleting.js';
import type { AppDeps } from './deps.js';
import { checkAppName, checkConsentNote, checkDescription, type TextProblem } from './fields.js';
import { type Logo, type LogoProblem, prepareLogo } from './logo.js';
import { checkPrivacyUrl, type UrlProblem } from './urls.js';
import { withVerificationCheck } from './verification.js';

export interface ApplicationForm {
  name: string;
  description: string;
  privacyUrl: string;
  consentNote: string;
}

export interface ApplicationProblems {
  name?: TextProblem | 'tooManyApps';
  description?: TextProblem;
  privacyUrl?: UrlProblem;
  consentNote?: TextProblem;
  logo?: LogoProblem;
}

export type SaveResult = { id: string; problems?: undefined } | { problems: ApplicationProblems };

export function newApplicationId(idPrefix: string): string {
  return `${idPrefix}.application.${randomId()}`;
}

/** RFC 9700 §4.11.2: where anyone can register a return URL, a mere link to us must not lead there by itself. */
export function mayRedirectUnasked(deps: AppDeps, application: Application): boolean {
  return isVouchedFor(deps, application);
}

/** False for an application that anyone could have registered, under any name. */
export function isVouchedFor(
  { consoleOpenToAnyone }: AppDeps,
  { seeded, firstParty, verified, selfRegistered }: Application,
): boolean {
  if (selfRegistered) return verified;
  return !consoleOpenToAnyone || seeded || firstParty || verified;
}

/** Undefined for another company's, as for one that does not exist. */
export async function findApplicationIn(
  { store }: AppDeps,
  companies: Company[],
  id: string,
): Promise<Application | undefined> {
  const application = await store.applications.find(id);
  return companies.some((company) => company.id === application?.companyId) ? application : undefined;
}

export function applicationsOf({ store }: AppDeps, company: Company): Promise<Application[]> {
  return store.applications.allOf(company.id);
}

export async function findLogo({ store: { applications } }: AppDeps, id: string): Promise<Logo | undefined> {
  const [info, png] = [(await applications.find(id))?.logo, await applications.findLogo(id)];
  return info && png && { info, png };
}

/** Registers an application for a company, or edits the one given. */
export async function saveApplication(
  outer: AppDeps,
  by: Developer,
  target: Application | { companyId: string; id?: undefined },
  form: ApplicationForm,
  upload: Buffer | 'keep' | 'remove',
): Promise<SaveResult> {
  const name = checkAppName(form.name);
  const description = checkDescription(form.description);
  const privacyUrl = checkPrivacyUrl(form.privacyUrl);
  const consentNote = checkConsentNote(form.consentNote);
  const logo = Buffer.isBuffer(upload) ? await prepareLogo(upload) : undefined;
  if (name.problem || description.problem || privacyUrl.problem || consentNote.problem || typeof logo === 'string') {
    const logoProblem = typeof logo === 'string' ? logo : undefined;
    return {
      problems: {
        name: name.problem,
        description: description.problem,
        privacyUrl: privacyUrl.problem,
        consentNote: consentNote.problem,
        logo: logoProblem,
      },
    };
  }

  const { companyId } = target;
  const id = target.id ?? newApplicationId(outer.idPrefix);
  return asMember(outer, by, companyId, async (deps): Promise<SaveResult> => {
    const { applications } = deps.store;
    const current = await applications.find(id);
    if (target.id && !current) return { id };
    if (!current && (await applications.allOf(companyId)).length >= MAX_APPS_PER_COMPANY)
      return { problems: { name: 'tooManyApps' } };
    const details = {
      name: name.value,
      description: description.value,
      privacyUrl: privacyUrl.value,
      consentNote: consentNote.value,
    };
    await withVerificationCheck(deps, id, async () => {
      // Read under the lock, since a review may have been approved a moment ago.
      const allowedScopes = (await applications.find(id))?.allowedScopes ?? [];
      await applications.save({ id, companyId, ...details, allowedScopes }, deps.clock.now());
      if (upload !== 'keep') await applications.setLogo(id, logo);
    });
    await auditDeveloper(deps, by, 'application-saved', id);
    return { id };
  });
}

export async function deleteApplication(outer: AppDeps, by: Developer, application: Application): Promise<void> {
  await asMember(outer, by, application.companyId, async (deps) => {
    await beginDeleting(deps, application);
    await auditDeveloper(deps, by, 'application-deleted', application.id);
  });
  await finishDeleting(outer, application.id);
}
