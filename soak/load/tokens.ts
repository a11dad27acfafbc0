// What apps do with their tokens, and what ends those.
import { type Answer, bearerHeader } from '../../bench/rig/calls.js';
import { appsOf, bodyOf, checkLogin, expectStatus, isAccepted, isActive, same, verifyJwt } from '../model/checks.js';
import type { Login, Person } from '../model/person.js';
import { FILES_API, shop, sync } from '../rig/seed.js';
import { askForTokens } from './logins.js';
import { REDIRECTS, signedIn } from './signing-in.js';

/** A code that comes again ends its login after ten seconds, and is forgotten an hour after it has expired. */
const LATE_REPLAY = { from: 11_000, until: 3_600_000 };

function refreshWith({ site }: Person, { connection, key }: Login, refresh_token: string): Promise<Answer> {
  return askForTokens(site, { ...connection.client.credentials, grant_type: 'refresh_token', refresh_token }, key);
}

export async function useToken(person: Person): Promise<void> {
  const login = person.dice.pick(person.logins);
  if (login) await checkLogin(person, login);
}

export async function refresh(person: Person): Promise<void> {
  const login = person.dice.pick(person.logins);
  if (!login) return;
  const { client } = login.connection;
  // After a lost answer, the grace has to let the same token through.
  const answer = await person.site.patiently(() => refreshWith(person, login, login.refresh));
  const refusal = client.registration && client !== person.agent ? 'invalid_client' : 'invalid_grant';
  same(`Whether ${client.name} can refresh`, isAccepted(answer, refusal), person.mayUse(login));
  if (!person.mayUse(login)) return;
  const { access_token: access, refresh_token } = bodyOf(answer, 200);
  if (client.rotates) login.replaced = [...login.replaced, login.refresh].slice(-2);
  Object.assign(login, {
    access,
    refresh: refresh_token,
    issuedAt: Date.now(),
    hasPostalCode: login.connection.hasPostalCode,
  });
  await checkLogin(person, login);
}

export async function useClientToken({ site }: Person): Promise<void> {
  const form = { ...sync.credentials, grant_type: 'client_credentials', scope: 'files:index', resource: FILES_API };
  const { access_token = '' } = bodyOf(await askForTokens(site, form), 200);
  same("The JWT's scope", (await verifyJwt(site, access_token, FILES_API)).scope, form.scope);
  same('Whether a client token is active', await isActive(site, access_token), true);
}

async function endLogin(
  person: Person,
  fits: (login: Login) => boolean,
  end: (login: Login) => Promise<unknown>,
): Promise<void> {
  const { site } = person;
  const login = person.dice.pick(person.logins.filter((each) => !each.isEnded && fits(each)));
  if (!login) return;
  login.isEnded = await site.settle(
    () => end(login),
    async () => !(await isActive(site, login.refresh)),
  );
  await checkLogin(person, login);
}

export function revoke(person: Person): Promise<void> {
  return endLogin(
    person,
    () => true,
    async ({ connection, refresh: token }) =>
      expectStatus(
        await person.site.send({ path: '/auth/o2/revoke', form: { ...connection.client.credentials, token } }),
        200,
      ),
  );
}

export function reuseRotatedToken(person: Person): Promise<void> {
  return endLogin(
    person,
    ({ replaced }) => replaced.length === 2,
    async (login) => {
      const answer = await refreshWith(person, login, login.replaced[0] ?? '');
      same('Whether a replaced refresh token works', isAccepted(answer, 'invalid_grant'), false);
    },
  );
}

export function replayCode(person: Person): Promise<void> {
  const isLate = (age: number): boolean => age > LATE_REPLAY.from && age < LATE_REPLAY.until;
  return endLogin(
    person,
    ({ exchange }) => exchange !== undefined && isLate(Date.now() - exchange.at),
    async ({ exchange, key }) => {
      const answer = await askForTokens(person.site, exchange?.form ?? {}, key);
      same('Whether a used code works', isAccepted(answer, 'invalid_grant'), false);
    },
  );
}

export async function removeApp(person: Person): Promise<void> {
  const { site, browser, dice } = person;
  const connection = dice.pick([...person.connections.values()]);
  if (!connection) return;
  const { applicationId } = connection;
  const page = dice.oneIn(2) ? await browser?.open('/ap/adam') : undefined;
  const happened = await site.settle(
    async () =>
      browser && page
        ? expectStatus(await browser.submit(page, `[value="${applicationId}"]:not([action$=withdraw] *)`), ...REDIRECTS)
        : expectStatus(await site.admin('DELETE', `${person.path}/apps/${applicationId}`), 204),
    async () => (await appsOf(person)).every((app) => app.applicationId !== applicationId),
  );
  if (happened) person.disconnected(connection);
}

export async function withdrawScope(person: Person): Promise<void> {
  const connection = person.connections.get(shop.name);
  // Only an acknowledged login is sure to have marked the scope as optional.
  if (!connection?.hasPostalCode || !person.logins.some((login) => login.connection === connection)) return;
  const browser = await signedIn(person);
  const page = await browser.open('/ap/adam');
  const happened = await person.site.settle(
    async () => expectStatus(await browser.submit(page, '[value=postal_code]'), ...REDIRECTS),
    async () => (await appsOf(person)).every(({ scopes }) => !scopes.includes('postal_code')),
  );
  if (happened) connection.hasPostalCode = false;
}

export async function deleteRegistration(person: Person): Promise<void> {
  const { site, agent } = person;
  if (!agent?.registration) return;
  const call = { path: agent.registration.path, headers: bearerHeader(agent.registration.token) };
  const happened = await site.settle(
    async () => expectStatus(await site.send({ ...call, method: 'DELETE' }), 204),
    async () => (await site.send(call)).status !== 200,
  );
  if (!happened) return;
  const connection = person.connections.get(agent.name);
  if (connection) person.disconnected(connection);
  person.agent = undefined;
}
