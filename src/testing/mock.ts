import { isIP } from 'node:net';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import { findUserByEmail } from '../accounts/finding-users.js';
import { addEndpoint } from '../http/api/endpoint.js';
import { enter, startsRemembered, withEntry } from '../http/login/entry.js';
import { sendSignInPage } from '../http/login/sign-in.js';
import type { HttpDeps } from '../http/requests/deps.js';
import type { PageRouter } from '../http/web/visit.js';
import { OAuthError } from '../oauth/errors.js';
import { SetupError } from '../platform/setup-error.js';
import { mockControls } from './mock-controls.js';
import { describeMockApi } from './openapi.js';
import { type GivenSettings, startProvider } from './provider.js';
import { seedFrom, usersIn } from './seed.js';
import type { TestProvider } from './types.js';

/** A test provider with its controls as a JSON API, and with users to pick on its sign-in page. */
export async function startMock(seedPath: string | undefined, settings: GivenSettings): Promise<TestProvider> {
  const seed = seedFrom(seedPath);
  const provider: TestProvider = await startProvider(seed, settings, {
    addEndpoints: (app, deps) => addControlRoutes(app, deps, () => provider),
    addPages: addPickRoute,
    usersToPick: usersIn(seed).map(({ name, email }) => ({ name, email })),
  });
  return provider;
}

function addControlRoutes(app: FastifyInstance, deps: HttpDeps, provider: () => TestProvider): void {
  addEndpoint(app, {
    method: 'GET',
    path: '/_mock/openapi.json',
    cors: false,
    answer: async () => describeMockApi(deps.issuer),
  });
  for (const { method, path, run } of mockControls) {
    addEndpoint(app, {
      method,
      path,
      cors: false,
      async answer(request, reply) {
        refuseWebPages(request, deps);
        try {
          return (await run(provider(), jsonBody(request))) ?? {};
        } catch (error) {
          if (!(error instanceof SetupError)) throw error;
          return reply.code(400).send({ error: 'invalid_request', error_description: error.message });
        }
      },
    });
  }
}

/** A page gives itself away by these headers, or, where its own name was made to point here, by that name. */
function refuseWebPages({ headers, hostname }: FastifyRequest, deps: HttpDeps): void {
  const name = hostname.toLowerCase().replace(/^\[|\]$/g, '');
  const isOurName = isIP(name) !== 0 || name === 'localhost' || name === new URL(deps.issuer).hostname;
  if (isOurName && headers.origin === undefined && (headers['sec-fetch-site'] ?? 'none') === 'none') return;
  throw new OAuthError(
    'access_denied',
    'Web pages cannot call these controls. Call them from the test, under an IP address or the --public-url.',
    { status: 403 },
  );
}

/** JSON whatever its Content-Type says, since curl calls it a form. */
function jsonBody({ body }: FastifyRequest): Record<string, never> {
  try {
    return Object(JSON.parse(String(body ?? '').trim() || '{}'));
  } catch {
    throw new SetupError('The body is not valid JSON. Send one JSON object.');
  }
}

function addPickRoute(pages: PageRouter): void {
  pages.post('/ap/pick', (visit, form) =>
    withEntry(visit, async (entry) => {
      const user = await findUserByEmail(visit.deps, form.text('user'));
      return user
        ? enter(visit, entry.journey, user, { remembered: startsRemembered(entry) })
        : sendSignInPage(visit, entry);
    }),
  );
}
