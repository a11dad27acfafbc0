// The ways in which an app gets its tokens.
import { randomBytes } from 'node:crypto';
import type { Answer } from '../../bench/rig/calls.js';
import { appsOf, bodyOf, checkLogin, expectStatus, isAccepted, same, verifyJwt } from '../model/checks.js';
import type { Connection, Login, Person } from '../model/person.js';
import { newProofKey, type ProofKey, proofHeaders, sha256 } from '../model/proofs.js';
import { newNetwork } from '../rig/browser.js';
import { type Client, FILES_API, RETURN_URL, shop, spa, sync, tv } from '../rig/seed.js';
import type { Site } from '../rig/site.js';
import { REDIRECTS, signedIn } from './signing-in.js';

const LOGINS_KEPT = 12;
/** Later than ten seconds after its use, a code that comes again ends its login. */
const WITHIN_REPLAY_GRACE = 9000;

export async function askForTokens(site: Site, form: Record<string, string>, key?: ProofKey): Promise<Answer> {
  const path = '/auth/o2/token';
  return site.send({ path, form, headers: key && (await proofHeaders(key, path)) });
}

/** Runs the step in which the user allows the app. Undefined if that was not acknowledged. */
async function consent(person: Person, client: Client, allow: () => Promise<void>): Promise<Connection | undefined> {
  let isAcknowledged = false;
  await person.site.settle(
    async () => {
      await allow();
      isAcknowledged = true;
    },
    async () => (await appsOf(person)).some(({ name }) => name === client.name),
  );
  const app = (await appsOf(person)).find(({ name }) => name === client.name);
  const known = person.connections.get(client.name);
  if (isAcknowledged || known) same(`Whether ${client.name} is connected`, app !== undefined, true);
  if (!app) return undefined;
  if (!known) person.owesNotice('authorization.granted');
  const connection = known ?? { client, applicationId: app.applicationId, userId: app.userId, hasPostalCode: false };
  connection.hasPostalCode ||= isAcknowledged ? client === shop : app.scopes.includes('postal_code');
  person.connections.set(client.name, connection);
  return isAcknowledged ? connection : undefined;
}

async function keep(person: Person, connection: Connection, answer: Answer, more: Partial<Login>): Promise<void> {
  const { client, userId, hasPostalCode } = connection;
  const { access_token: access = '', refresh_token: refresh = '', id_token = '' } = bodyOf(answer, 200);
  const login = {
    connection,
    access,
    refresh,
    issuedAt: Date.now(),
    replaced: [],
    isEnded: false,
    hasPostalCode,
    ...more,
  };
  person.logins = [...person.logins, login].slice(-LOGINS_KEPT);
  if (client.resource) same("The JWT's subject", (await verifyJwt(person.site, access, client.resource)).sub, userId);
  if (client === shop) person.sids.add(String((await verifyJwt(person.site, id_token, 'shop')).sid));
  await checkLogin(person, login);
}

async function logInByCode(person: Person, client: Client, key?: ProofKey): Promise<void> {
  const { site } = person;
  const browser = await signedIn(person);
  const verifier = randomBytes(32).toString('base64url');
  const query = new URLSearchParams({
    client_id: client.credentials.client_id,
    redirect_uri: RETURN_URL,
    response_type: 'code',
    scope: client.scope,
    scope_data: JSON.stringify({ postal_code: { essential: false } }),
    code_challenge: sha256(verifier),
    code_challenge_method: 'S256',
    ...(client.resource && { resource: client.resource }),
  });
  const page = await browser.open(`/ap/oa?${query}`);
  let code = '';
  const connection = await consent(person, client, async () => {
    const { location } = expectStatus(
      await browser.submit(page, '[name=decision]', { decision: 'allow' }),
      ...REDIRECTS,
    );
    code = new URL(location).searchParams.get('code') ?? '';
  });
  if (!connection) return;

  const form = {
    ...client.credentials,
    grant_type: 'authorization_code',
    code,
    redirect_uri: RETURN_URL,
    code_verifier: verifier,
  };
  const began = Date.now();
  // Now and then twice at once, which only one may win.
  const tries = person.dice.oneIn(4) ? [form, form] : [form];
  const answers = await Promise.all(tries.map((each) => askForTokens(site, each, key)));
  const won = answers.filter((answer) => isAccepted(answer, 'invalid_grant'));
  same('Exchanges of one code that worked', won.length, 1);
  if (won[0] && (tries.length === 1 || Date.now() - began < WITHIN_REPLAY_GRACE))
    await keep(person, connection, won[0], { key, exchange: { form, at: Date.now() } });
}

export const logInToShop = (person: Person): Promise<void> => logInByCode(person, shop);
export const logInForJwt = (person: Person): Promise<void> => logInByCode(person, sync);
export const logInToSpa = (person: Person): Promise<void> => logInByCode(person, spa);
export const logInWithDpop = async (person: Person): Promise<void> => logInByCode(person, spa, await newProofKey());

export async function logInSelfRegistered(person: Person): Promise<void> {
  if (!person.agent) {
    const name = `agent ${person.number}`;
    const json = { client_name: name, redirect_uris: [RETURN_URL], token_endpoint_auth_method: 'none' };
    const made = bodyOf(await person.site.send({ path: '/auth/o2/register', json, headers: newNetwork() }), 201);
    const { client_id = '', registration_access_token: token = '' } = made;
    const registration = { path: `/auth/o2/register/${client_id}`, token };
    person.agent = {
      name,
      credentials: { client_id },
      scope: 'files:read',
      rotates: true,
      resource: FILES_API,
      registration,
    };
  }
  await logInByCode(person, person.agent);
}

export async function logInDevice(person: Person): Promise<void> {
  const { site } = person;
  const browser = await signedIn(person);
  const asked = { ...tv.credentials, response_type: 'device_code', scope: tv.scope };
  const pair = await site.send({ path: '/auth/o2/create/codepair', form: asked, headers: newNetwork() });
  const { device_code = '', user_code = '' } = bodyOf(pair, 200);
  const page = await browser.follow(
    await browser.submit(await browser.open('/code'), '[name=user_code]', { user_code }),
  );
  const connection = await consent(person, tv, async () => {
    expectStatus(await browser.submit(page, '[name=decision]', { decision: 'allow' }), ...REDIRECTS);
  });
  if (!connection) return;
  const poll = (): Promise<Answer> => askForTokens(site, { grant_type: 'device_code', device_code, user_code });
  await keep(person, connection, await poll(), {});
  person.spend('a used device code', async () => isAccepted(await poll(), 'invalid_grant'));
}
