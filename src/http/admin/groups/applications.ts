import { z } from 'zod';
import { RATE_ADVICE } from '../../../apps/fields.js';
import { listSuspendedHosts, setHostSuspended } from '../../../operator/apps.js';
import {
  addApplication,
  pageOfApplications,
  removeApplication,
  setApplicationLogo,
  updateApplication,
} from '../../../operator/registry/applications.js';
import { requireApplicationById } from '../../../operator/registry/locks.js';
import { type ApplicationWithEndpoint, endpointsOf, withEndpoint } from '../../../operator/registry/notices.js';
import { anyText, onOrOff, orNull } from '../../../operator/seed/schema/parts.js';
import { application as seeded } from '../../../operator/seed/schema/seed.js';
import type { Application } from '../../../store/apps/applications.js';
import { type CallDeps, endpoint, type Group } from '../endpoint.js';
import { pageAmong, pageFields, pageOf, pageQuery, queryText, readPage } from '../paging.js';
import { answer, changes, creation, input, isoTime, isoTimeOf, refuseChangeOf } from '../shapes.js';
import { endpointAnswer, givenEndpoint, shownEndpoint } from './notices.js';

const RATE_NOTE = 'Token and profile calls a minute, or null for no limit.';

const { clients: _clients, ...seededFields } = seeded.shape;
const fields = {
  companyId: anyText.trim().describe("It cannot change, since the users' ids depend on it."),
  ...seededFields,
  rate: z
    .union([z.number(), z.string()], RATE_ADVICE)
    .optional()
    .pipe(seededFields.rate as z.ZodType<number | null, number | string | undefined>)
    .describe(RATE_NOTE),
  notices: orNull(givenEndpoint).describe(
    'Where it is told what happens to its users. The secret is made unless given.',
  ),
  suspended: onOrOff.default(false).describe('Whether its logins and tokens are refused.'),
  verified: onOrOff
    .default(false)
    .describe('A change of name, logo or return hosts takes it off, unless it is set too.'),
};

const shownApplication = z.object({
  id: z.string(),
  companyId: z.string(),
  name: z.string(),
  description: z.string(),
  privacyUrl: z.string(),
  consentNote: z.string(),
  scopes: z.array(z.string()).describe('Those of your own scopes that it may ask for.'),
  firstParty: z.boolean(),
  allowedGroups: z.array(z.string()).describe('Empty where everyone may use it.'),
  rate: z.int().nullable().describe(RATE_NOTE),
  suspended: z.boolean(),
  verified: z.boolean(),
  selfRegistered: z.boolean(),
  logoUrl: z.string().nullable(),
  notices: shownEndpoint.nullable(),
});
const application = answer('Application', shownApplication);

type Shown = z.output<typeof shownApplication>;

async function shownAll(deps: CallDeps, all: Application[]): Promise<Shown[]> {
  const endpoints = await endpointsOf(deps, all);
  return all.map((application) => shown(deps, { application, endpoint: endpoints.get(application.id) }));
}

async function shownOne(deps: CallDeps, application: Application): Promise<Shown> {
  return (await shownAll(deps, [application]))[0] as Shown;
}

function shown({ issuer }: CallDeps, { application: given, endpoint, secret }: ApplicationWithEndpoint): Shown {
  const { id, companyId, name, description, privacyUrl, consentNote, firstParty, allowedGroups, rate } = given;
  return {
    id,
    companyId,
    name,
    description,
    privacyUrl,
    consentNote,
    scopes: given.allowedScopes,
    firstParty,
    allowedGroups,
    rate,
    suspended: given.suspended,
    verified: given.verified,
    selfRegistered: given.selfRegistered !== undefined,
    logoUrl: given.logo ? `${issuer}/logos/${id}?v=${given.logo.version}` : null,
    notices: endpoint ? endpointAnswer(endpoint, secret) : null,
  };
}

export const applications: Group = {
  name: 'applications',
  summary: 'An application is what users consent to. Those that registered themselves are here too.',
  collection: 'applications',
  endpoints: [
    endpoint('GET /applications', {
      call: 'list',
      summary: "All applications, or one company's.",
      query: input('ApplicationSearch', { companyId: queryText.optional(), ...pageFields }),
      answer: pageOf(application),
      run: ({ deps, query }) =>
        readPage(query, async (keyset) => shownAll(deps, await pageOfApplications(deps, keyset, query.companyId))),
    }),
    endpoint('POST /applications', {
      call: 'create',
      summary: 'Makes an application, with no clients yet.',
      body: creation('NewApplication', fields),
      answer: application,
      creates: true,
      run: async ({ deps, body: { companyId, notices, ...given } }) =>
        shown(deps, await withEndpoint(deps, notices, (locked) => addApplication(locked, companyId, given))),
    }),
    endpoint('GET /applications/:id', {
      call: 'get',
      summary: 'One application.',
      answer: application,
      run: async ({ deps, path }) => shownOne(deps, await requireApplicationById(deps, path.id)),
    }),
    endpoint('PATCH /applications/:id', {
      call: 'update',
      summary: 'What is left out stays as it is, and null gives a field its default.',
      body: changes('ApplicationChanges', fields),
      answer: application,
      async run({ deps, path, body: { companyId, notices, ...given } }) {
        const current = await requireApplicationById(deps, path.id);
        refuseChangeOf('companyId', companyId, current.companyId);
        return shown(deps, await withEndpoint(deps, notices, (locked) => updateApplication(locked, current, given)));
      },
    }),
    endpoint('DELETE /applications/:id', {
      call: 'delete',
      summary: "Deletes it, with its clients, its tokens and its users' consent.",
      run: async ({ deps, path }) => removeApplication(deps, await requireApplicationById(deps, path.id)),
    }),
    endpoint('PUT /applications/:id/logo', {
      call: 'setLogo',
      summary: 'Takes the bytes of a PNG, JPEG or GIF file.',
      takesImage: true,
      answer: application,
      run: async ({ deps, path, bytes }) =>
        shownOne(deps, await setApplicationLogo(deps, await requireApplicationById(deps, path.id), bytes)),
    }),
    endpoint('DELETE /applications/:id/logo', {
      call: 'removeLogo',
      summary: 'Removes its logo.',
      async run({ deps, path }) {
        await setApplicationLogo(deps, await requireApplicationById(deps, path.id), undefined);
      },
    }),
  ],
};

const hostChange = answer('HostChange', z.object({ affected: z.int().describe('How many applications it changed.') }));

export const suspendedHosts: Group = {
  name: 'suspendedHosts',
  summary: "Hosts whose self-registered clients are refused, with their subdomains'.",
  collection: 'applications',
  endpoints: [
    endpoint('GET /suspended-hosts', {
      call: 'list',
      summary: 'All of them.',
      query: pageQuery,
      answer: pageOf(answer('SuspendedHost', z.object({ id: z.string().describe('The host.'), suspendedAt: isoTime }))),
      run: async ({ deps, query }) =>
        pageAmong(
          query,
          (await listSuspendedHosts(deps)).map(({ host, suspendedAt }) => ({
            id: host,
            suspendedAt: isoTimeOf(suspendedAt),
          })),
        ),
    }),
    endpoint('PUT /suspended-hosts/:host', {
      call: 'suspend',
      summary: 'Suspends a host, such as agent.example.com.',
      answer: hostChange,
      run: async ({ deps, path }) => ({ affected: await setHostSuspended(deps, path.host, true) }),
    }),
    endpoint('DELETE /suspended-hosts/:host', {
      call: 'resume',
      summary: 'Lets it in again.',
      answer: hostChange,
      run: async ({ deps, path }) => ({ affected: await setHostSuspended(deps, path.host, false) }),
    }),
  ],
};
