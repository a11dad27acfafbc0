import type { FastifyReply } from 'fastify';
import { RATE_ADVICE, readRate } from '../../../apps/fields.js';
import { hostIn } from '../../../apps/self-registration.js';
import type { Params } from '../../../oauth/params.js';
import {
  listSuspendedHosts,
  markApplication,
  setHostSuspended,
  setScopeAllowed,
  setSuspended,
} from '../../../operator/apps.js';
import { removeApplication } from '../../../operator/registry/applications.js';
import { findApplication, requireApplicationById } from '../../../operator/registry/locks.js';
import { vouchFor } from '../../../operator/review/dossier.js';
import { findApps, reportOnApp } from '../../../operator/review/finding-apps.js';
import { MAX_APP_NAME_LENGTH } from '../../../platform/limits.js';
import { commaList, lengthOf } from '../../../platform/typed-text.js';
import { sendPage } from '../../web/send.js';
import { recentlySignedIn } from '../../web/signed-in.js';
import { type PageRouter, queryText } from '../../web/visit.js';
import { reports } from '../done.js';
import type { OperatorRouters, OperatorVisit } from '../guards.js';
import { ConfirmPage } from '../views/frame.js';
import { type AboutApp, ANY_APP, aboutApp } from './guard.js';
import { APPS, appPath, HOSTS } from './paths.js';
import { AppPage } from './views/app.js';
import type { RefusedField } from './views/controls.js';
import { ownerOf } from './views/details.js';
import { AppsPage, filterNamed } from './views/list.js';

const APP = appPath(ANY_APP);

const { finish, shellOf } = reports({
  suspend: 'The application is suspended. Its logins and tokens are refused.',
  resume: 'The application is running again, and its tokens work.',
  'suspend-host': 'The host is suspended, with its subdomains and the self-registered applications there.',
  'resume-host': 'The host is let in again.',
  saved: 'Saved. It counts from the next request.',
  delete: 'The application is deleted.',
});

export function addAppRoutes({ staff, admins }: OperatorRouters): void {
  staff.get(APPS, (visit) => showApps(visit));
  staff.guarded(aboutApp).get(APP, (visit) => showApp(visit));
  const pages = admins.guarded(aboutApp);
  for (const verb of ['suspend', 'resume'] as const) {
    pages.post(`${APP}/${verb}`, async (visit) => {
      await setSuspended(visit.deps, visit.application, verb === 'suspend');
      return finish(visit, appPath(visit.application), verb);
    });
    admins.post(`${HOSTS}/${verb}`, (visit, form) => changeHost(visit, form, verb));
  }
  addSettingRoutes(pages);
  addDeleteRoutes(pages.guarded(recentlySignedIn));
}

function addSettingRoutes(pages: PageRouter<AboutApp>): void {
  const saved = (visit: AboutApp): FastifyReply => finish(visit, appPath(visit.application), 'saved');
  for (const [path, mark] of [
    ['verified', 'verified'],
    ['first-party', 'firstParty'],
  ] as const)
    pages.post(`${APP}/${path}`, async (visit, form) => {
      const { deps, application } = visit;
      if (form.text('on') === '') await markApplication(deps, application, { [mark]: false });
      else if (!(await vouchFor(deps, application, mark, form.text('shown'))))
        return showApp({ ...visit, application: await requireApplicationById(deps, application.id) }, 'changed');
      return saved(visit);
    });
  pages.post(`${APP}/scopes`, async (visit, form) => {
    await setScopeAllowed(visit.deps, visit.application, form.text('scope'), form.text('on') !== '');
    return saved(visit);
  });
  pages.post(`${APP}/groups`, async (visit, form) => {
    const typed = form.text('groups');
    const allowedGroups = commaList(typed);
    if (allowedGroups.some((group) => lengthOf(group) > MAX_APP_NAME_LENGTH))
      return showApp(visit, {
        name: 'groups',
        typed,
        problem: `Put commas between the groups. Each has at most ${MAX_APP_NAME_LENGTH} characters.`,
      });
    await markApplication(visit.deps, visit.application, { allowedGroups });
    return saved(visit);
  });
  pages.post(`${APP}/rate`, async (visit, form) => {
    const typed = form.text('rate');
    const rate = readRate(typed.trim() || 'none');
    if (rate === undefined) return showApp(visit, { name: 'rate', typed, problem: RATE_ADVICE });
    await markApplication(visit.deps, visit.application, { rate });
    return saved(visit);
  });
}

function addDeleteRoutes(pages: PageRouter<AboutApp>): void {
  pages.get(`${APP}/delete`, async (visit) => {
    const { application } = visit;
    const comesBack = application.selfRegistered ? ' It can register again, unless you suspend its host.' : '';
    return sendPage(
      visit,
      <ConfirmPage
        shell={shellOf(visit)}
        tab="apps"
        title={`Delete ${application.name}?`}
        lead={ownerOf(application)}
        back={{ to: appPath(application), label: application.name }}
        action={`${appPath(application)}/delete`}
        warning={visit.text.console.deleteApplicationLead + comesBack}
        submit="Delete"
      />,
    );
  });
  pages.post(`${APP}/delete`, async (visit) => {
    await removeApplication(visit.deps, visit.application);
    return finish(visit, APPS, 'delete');
  });
}

async function changeHost(visit: OperatorVisit, form: Params, verb: 'suspend' | 'resume'): Promise<FastifyReply> {
  const typed = form.text('host');
  const host = hostIn(typed.trim());
  if (!host)
    return showApps(visit, { name: 'host', typed, problem: 'Write a host like agent.example.com, with no path.' });
  const from = await findApplication(visit.deps, form.text('from'));
  await setHostSuspended(visit.deps, host, verb === 'suspend');
  return finish(visit, from ? appPath(from) : APPS, `${verb}-host`);
}

async function showApps(visit: OperatorVisit, refused?: RefusedField): Promise<FastifyReply> {
  const { deps } = visit;
  const query = {
    search: queryText(visit, 'search'),
    filter: filterNamed(queryText(visit, 'show')),
    cursor: queryText(visit, 'cursor'),
  };
  const page = (
    <AppsPage
      shell={shellOf(visit)}
      query={query}
      page={await findApps(deps, query)}
      suspendedHosts={await listSuspendedHosts(deps)}
      letsAppsRegister={deps.selfRegistration.allowed !== 'closed'}
      refused={refused}
    />
  );
  return sendPage(visit, page, refused ? 400 : 200);
}

async function showApp(visit: AboutApp, refused?: RefusedField | 'changed'): Promise<FastifyReply> {
  const report = await reportOnApp(visit.deps, visit.application);
  const status = refused === 'changed' ? 409 : refused ? 400 : 200;
  return sendPage(visit, <AppPage shell={shellOf(visit)} report={report} refused={refused} />, status);
}
