import type { FastifyReply } from 'fastify';
import type { VNode } from 'preact';
import { applicationsOf } from '../../apps/applications.js';
import { createCompany, membersOf, removeMember, renameCompany } from '../../apps/companies/companies.js';
import { inviteMember } from '../../apps/companies/invitations.js';
import { checkAppName } from '../../apps/fields.js';
import type { Params } from '../../oauth/params.js';
import { checkEmail } from '../../platform/email-address.js';
import { tidyLine } from '../../platform/typed-text.js';
import { sayWait } from '../../text/catalogue.js';
import { fieldProblemsOf } from '../ui/field-problems.js';
import { sendPage, sendSlowedPage } from '../web/send.js';
import { finish, recentlySignedIn, shellOf } from '../web/signed-in.js';
import type { PageRouter } from '../web/visit.js';
import type { CompanyVisit, ConsoleVisit } from './guards.js';
import { developerOf } from './guards.js';
import { COMPANY, companyPath } from './paths.js';
import { type CompanyForms, CompanyPage, NewCompanyPage, OverviewPage } from './views/companies.js';

export function addOverviewRoutes(pages: PageRouter<ConsoleVisit>): void {
  pages.get('/console', showOverview);
  pages.get('/console/new-company', async (visit) => sendPage(visit, <NewCompanyPage shell={shellOf(visit)} />));
  pages.post('/console/new-company', setUpCompany);
}

export function addCompanyRoutes(pages: PageRouter<CompanyVisit>): void {
  pages.get(COMPANY, showCompany);
  pages.post(COMPANY, rename);
  // A new member gets every secret. The page is here too, so that someone who has to sign in again is asked to.
  const recently = pages.guarded(recentlySignedIn<CompanyVisit>);
  recently.get(`${COMPANY}/members`, showCompany);
  recently.post(`${COMPANY}/members`, add);
  pages.post(`${COMPANY}/members/remove`, remove);
}

async function showOverview(visit: ConsoleVisit): Promise<FastifyReply> {
  if (visit.companies.length === 0) return sendPage(visit, <NewCompanyPage shell={shellOf(visit)} />);
  const companies = await Promise.all(
    visit.companies.map(async (company) => ({
      ...company,
      applications: await applicationsOf(visit.deps, company),
    })),
  );
  return sendPage(visit, <OverviewPage shell={shellOf(visit)} companies={companies} />);
}

async function setUpCompany(visit: ConsoleVisit, form: Params): Promise<FastifyReply> {
  const name = checkAppName(form.text('name'));
  if (!name.problem && (await createCompany(visit.deps, visit.user, name.value)))
    return finish(visit, '/console', 'companyCreated');
  const problem = name.problem ? visit.text.apps.settingProblems[name.problem] : visit.text.console.tooManyCompanies;
  return sendPage(visit, <NewCompanyPage shell={shellOf(visit)} name={{ typed: form.text('name'), problem }} />, 400);
}

async function showCompany(visit: CompanyVisit): Promise<FastifyReply> {
  return sendPage(visit, await companyPage(visit, {}));
}

async function companyPage(visit: CompanyVisit, forms: CompanyForms): Promise<VNode> {
  const { deps, company, user } = visit;
  return (
    <CompanyPage
      shell={shellOf(visit)}
      company={company}
      members={await membersOf(deps, company)}
      applications={await applicationsOf(deps, company)}
      userId={user.id}
      {...forms}
    />
  );
}

async function rename(visit: CompanyVisit, form: Params): Promise<FastifyReply> {
  const { deps, company, text } = visit;
  const typed = form.text('name');
  const name = checkAppName(typed);
  if (name.problem)
    return sendPage(
      visit,
      await companyPage(visit, { name: { typed, problem: text.apps.settingProblems[name.problem] } }),
      400,
    );
  await renameCompany(deps, developerOf(visit), { id: company.id, name: name.value });
  return finish(visit, companyPath(company.id), 'saved');
}

async function add(visit: CompanyVisit, form: Params): Promise<FastifyReply> {
  const typed = form.text('email');
  const pageWith = (problem: string): Promise<VNode> => companyPage(visit, { email: { typed, problem } });
  const email = checkEmail(typed);
  if (email.problem) return sendPage(visit, await pageWith(fieldProblemsOf(visit.text).emailMalformed), 400);
  const wait = await inviteMember(visit.deps, developerOf(visit), visit.company.id, email.value);
  if (wait > 0) return sendSlowedPage(visit, await pageWith(sayWait(visit.text.links.enoughMail, wait)), wait);
  return finish(visit, companyPath(visit.company.id), 'invited');
}

async function remove(visit: CompanyVisit, form: Params): Promise<FastifyReply> {
  const { deps, company, user, text } = visit;
  const memberId = tidyLine(form.text('member'));
  if (!(await removeMember(deps, developerOf(visit), company.id, memberId)))
    return sendPage(visit, await companyPage(visit, { problem: text.console.lastMember }), 409);
  return memberId === user.id
    ? finish(visit, '/account', 'left')
    : finish(visit, companyPath(company.id), 'memberRemoved');
}
