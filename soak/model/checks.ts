// Holds the nodes' answers against the model. Nothing here changes an account.
import { isDeepStrictEqual } from 'node:util';
import { createLocalJWKSet, jwtVerify } from 'jose';
import { type Answer, bearerHeader } from '../../bench/rig/calls.js';
import { describe } from '../rig/browser.js';
import { ISSUER, inspector } from '../rig/seed.js';
import type { Site } from '../rig/site.js';
import { isSignedIn, type Login, type Person } from './person.js';
import { proofHeaders } from './proofs.js';

export const POSTAL_CODE = '98101';
const LIFE = { opaque: 60 * 60_000, jwt: 10 * 60_000 };
/** In this time before an access token's end, the model has no opinion of it. */
const NEAR_ITS_END = 3 * 60_000;

export function same(what: string, got: unknown, wanted: unknown): void {
  if (!isDeepStrictEqual(got, wanted))
    throw new Error(`${what}: expected ${JSON.stringify(wanted)}, but got ${JSON.stringify(got)}`);
}

export function expectStatus<Given extends Answer>(answer: Given, ...statuses: number[]): Given {
  if (!statuses.includes(answer.status))
    throw new Error(`Expected ${statuses.join(' or ')}, but got ${describe(answer)}`);
  return answer;
}

export function bodyOf<Body = Record<string, string>>(answer: Answer, ...statuses: number[]): Body {
  return JSON.parse(expectStatus(answer, ...statuses).body);
}

/** True for 200, and false for this refusal. Anything else is wrong in either case. */
export function isAccepted(answer: Answer, refusal: string): boolean {
  if (answer.status !== 200) same('The refusal', bodyOf(answer, 400, 401).error, refusal);
  return answer.status === 200;
}

export async function isActive(site: Site, token: string): Promise<boolean> {
  const answer = await site.patiently(() => site.send({ path: '/auth/o2/introspect', form: { ...inspector, token } }));
  return bodyOf<{ active: boolean }>(answer, 200).active;
}

export async function verifyJwt(site: Site, token: string, audience: string): Promise<Record<string, unknown>> {
  const keys = await site.patiently(() => site.send({ path: '/.well-known/jwks.json' }));
  return (await jwtVerify(token, createLocalJWKSet(bodyOf(keys, 200)), { issuer: ISSUER, audience })).payload;
}

export interface Account {
  name: string;
  disabled: boolean;
  emailVerified: boolean;
}

export async function accountOf({ site, path }: Person): Promise<Account | undefined> {
  const answer = await site.patiently(() => site.admin('GET', path));
  return answer.status === 404 ? undefined : bodyOf<Account>(answer, 200);
}

export interface ListedApp {
  name: string;
  applicationId: string;
  userId: string;
  scopes: string[];
}

export async function appsOf({ site, path }: Person): Promise<ListedApp[]> {
  return bodyOf<{ items: ListedApp[] }>(await site.patiently(() => site.admin('GET', `${path}/apps`)), 200).items;
}

export async function checkLogin(person: Person, login: Login): Promise<void> {
  const { site } = person;
  const { client, userId } = login.connection;
  const isGood = person.mayUse(login);
  site.count(isGood ? 'checks of good tokens' : 'checks of ended tokens');
  const left = login.issuedAt + LIFE[client.resource ? 'jwt' : 'opaque'] - Date.now();
  if (left < 0) {
    site.count('checks of expired tokens');
    same(`Whether ${client.name}'s expired access token is active`, await isActive(site, login.access), false);
  }
  const isFresh = left > NEAR_ITS_END;
  const kind = isFresh && person.dice.oneIn(2) ? 'access' : 'refresh';
  same(`Whether ${client.name}'s ${kind} token is active`, await isActive(site, login[kind]), isGood);
  if (!isFresh || client.resource) return;

  const path = '/user/profile';
  const { answer, headers } = await site.patiently(async () => {
    const headers = login.key ? await proofHeaders(login.key, path, login.access) : bearerHeader(login.access);
    return { headers, answer: await site.send({ path, headers }) };
  });
  same(`Whether ${client.name} reads the profile`, isAccepted(answer, 'invalid_token'), isGood);
  if (!isGood) return;
  const postal = login.hasPostalCode && login.connection.hasPostalCode ? { postal_code: POSTAL_CODE } : {};
  same('The profile', bodyOf(answer, 200), { user_id: userId, name: person.name, email: person.email, ...postal });
  if (login.key && person.dice.oneIn(3))
    person.spend('a used DPoP proof', async () => (await site.send({ path, headers })).status === 200);
}

export async function checkSpent({ site }: Person, spent: Person['spent']): Promise<void> {
  for (const { what, works } of spent) {
    site.count('checks of what was spent');
    same(`Whether ${what} works`, await site.patiently(works), false);
  }
}

export async function checkAccount(person: Person): Promise<void> {
  const { site, browser, name, status, isConfirmed } = person;
  site.count('checks of accounts');
  const account = await accountOf(person);
  same('Whether the account exists', account !== undefined, status !== 'deleted');
  if (!account) return;
  same(
    'Its name, and whether it is disabled and confirmed',
    [account.name, account.disabled, account.emailVerified],
    [name, status === 'disabled', isConfirmed],
  );
  same(
    'Its apps, and whether each has the postal code',
    (await appsOf(person)).map((app) => [app.name, app.scopes.includes('postal_code')]).sort(),
    [...person.connections].map(([app, { hasPostalCode }]) => [app, hasPostalCode]).sort(),
  );
  if (browser) same('Whether its session works', await site.patiently(() => isSignedIn(browser)), true);
  if (person.wasShopRemoved) return;
  for (const sid of person.sids) same('Logouts of a live session', site.post.of(`logout ${sid}`).got.size, 0);
}

export async function checkEverything(person: Person): Promise<void> {
  await checkAccount(person);
  for (const login of person.logins) await checkLogin(person, login);
  await checkSpent(person, person.spent);
}
