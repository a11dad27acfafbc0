import type { FastifyReply } from 'fastify';
import { findApplicationIn } from '../../apps/applications.js';
import { findClientIn } from '../../apps/clients.js';
import { companiesOf } from '../../apps/companies/companies.js';
import type { Developer } from '../../apps/companies/members.js';
import type { Application } from '../../store/apps/applications.js';
import type { Client } from '../../store/apps/clients.js';
import type { Company } from '../../store/apps/companies.js';
import { sendNotFoundPage } from '../web/errors.js';
import { sendPage } from '../web/send.js';
import { shellOf, type UserVisit } from '../web/signed-in.js';
import { pathPart } from '../web/visit.js';
import { ConsoleClosedPage } from './views/companies.js';

// Each guard finds its thing only within the one before, starting from the user's own companies.
// So what belongs to another company looks the same as what does not exist.

export interface ConsoleVisit extends UserVisit {
  companies: Company[];
}
export interface CompanyVisit extends ConsoleVisit {
  company: Company;
}
export interface ApplicationVisit extends ConsoleVisit {
  application: Application;
}
export interface ClientVisit extends ApplicationVisit {
  client: Client;
}

type Next<V> = (visit: V) => Promise<FastifyReply>;

export function developerOf({ user, request }: UserVisit): Developer {
  return { user, address: request.ip };
}

export async function mayUseConsole(visit: UserVisit, next: Next<ConsoleVisit>): Promise<FastifyReply> {
  const { deps, user } = visit;
  const companies = await companiesOf(deps, user);
  if (deps.consoleOpenToAnyone || user.consoleAllowed || companies.length > 0) return next({ ...visit, companies });
  return sendPage(visit, <ConsoleClosedPage shell={shellOf(visit)} />, 403);
}

export async function ownCompany(visit: ConsoleVisit, next: Next<CompanyVisit>): Promise<FastifyReply> {
  const company = visit.companies.find(({ id }) => id === pathPart(visit, 'companyId'));
  return company ? next({ ...visit, company }) : sendNotFoundPage(visit);
}

export async function ownApplication(visit: ConsoleVisit, next: Next<ApplicationVisit>): Promise<FastifyReply> {
  const application = await findApplicationIn(visit.deps, visit.companies, pathPart(visit, 'applicationId'));
  return application ? next({ ...visit, application }) : sendNotFoundPage(visit);
}

export async function ownClient(visit: ApplicationVisit, next: Next<ClientVisit>): Promise<FastifyReply> {
  const client = await findClientIn(visit.deps, visit.application, pathPart(visit, 'clientRef'));
  return client ? next({ ...visit, client }) : sendNotFoundPage(visit);
}
