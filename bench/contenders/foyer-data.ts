// Fills a database through the store, since signing a million users up would take hours of hashing.

import { join } from 'node:path';
import { userKeyFor } from '../../src/access/link-history.js';
import { hashPassword } from '../../src/accounts/passwords/hash.js';
import { startSession } from '../../src/accounts/sign-in/sessions.js';
import { newApplicationId } from '../../src/apps/applications.js';
import { sealClientSecret } from '../../src/apps/clients.js';
import { CallRates } from '../../src/oauth/clients/call-rates.js';
import { SecretGuesses } from '../../src/oauth/clients/secret-guesses.js';
import type { OAuthDeps } from '../../src/oauth/deps.js';
import { OpenPairs } from '../../src/oauth/device/open-pairs.js';
import { encodeToken } from '../../src/oauth/tokens/format.js';
import { userIdFor } from '../../src/oauth/user-id.js';
import { openDatabase, openInstallation } from '../../src/operator/installation/open.js';
import { HOUR, systemClock } from '../../src/platform/clock.js';
import { randomId } from '../../src/platform/random.js';
import { ruleDepsOf } from '../../src/server/rule-deps.js';
import { readSettings } from '../../src/server/settings/settings.js';
import type { User } from '../../src/store/accounts/users.js';
import type { Grant } from '../../src/store/oauth/grants.js';
import { scratch } from '../rig/servers.js';
import {
  type ActiveUser,
  appAt,
  appIndexOf,
  CLIENT_SCOPE,
  isActive,
  PASSWORD,
  personAt,
  RETURN_URL,
  type Size,
  shuffled,
} from './population.js';

const USERS_PER_TRANSACTION = 50_000;
const SCOPES = ['profile'];

export interface Place {
  data: string;
  databaseUrl?: string;
}

export interface FoyerData extends Place {
  users: ActiveUser[];
  /** Each application, with the cookie of a member of its company. */
  consoles: { applicationId: string; name: string; cookie: string }[];
}

interface StoredApp {
  id: string;
  name: string;
  companyId: string;
  clientRef: string;
}

export async function onInstallation<Result>(
  { data, databaseUrl }: Place,
  work: (deps: OAuthDeps) => Promise<Result>,
): Promise<Result> {
  const settings = readSettings({ data, databaseUrl });
  const database = await openDatabase(settings);
  try {
    const installation = await openInstallation(database, settings, systemClock);
    return await work({
      ...ruleDepsOf(installation, settings, systemClock),
      issuer: '',
      secretGuesses: new SecretGuesses(systemClock),
      callRates: new CallRates(systemClock),
      openPairs: new OpenPairs(),
    });
  } finally {
    await database.close();
  }
}

const made = new Map<Size, Promise<FoyerData>>();

/** Made once for each run, whose benchmarks end well within an access token's hour. */
export function sqliteData(size: Size): Promise<FoyerData> {
  const data = made.get(size) ?? makeData(size);
  made.set(size, data);
  return data;
}

export async function makeData(size: Size, databaseUrl?: string): Promise<FoyerData> {
  const result: FoyerData = { data: join(scratch, randomId()), databaseUrl, users: [], consoles: [] };
  const passwordHash = await hashPassword(PASSWORD);
  await onInstallation(result, async (outer) => {
    const apps = await outer.store.transaction((store) => addApps({ ...outer, store }, size));
    for (let first = 0; first < size.users; first += USERS_PER_TRANSACTION) {
      await outer.store.transaction(async (store) => {
        for (let index = first; index < Math.min(size.users, first + USERS_PER_TRANSACTION); index++)
          await addUser({ ...outer, store }, result, { index, passwordHash, appIndex: appIndexOf(index, size), apps });
      });
    }
  });
  return { ...result, users: shuffled(result.users) };
}

async function addApps({ store, keys, clock, idPrefix }: OAuthDeps, size: Size): Promise<StoredApp[]> {
  await store.scopes.save({
    name: CLIENT_SCOPE,
    description: 'Read orders',
    descriptions: {},
    subject: 'client',
    claims: [],
  });
  const apps: StoredApp[] = [];
  for (let index = 0; index < size.apps; index++) {
    const app = { id: newApplicationId(idPrefix), name: `App ${index}`, companyId: randomId(), clientRef: randomId() };
    const { clientId, secret } = appAt(index);
    await store.companies.save({ id: app.companyId, name: `Company ${index}` }, clock.now());
    await store.applications.save(
      {
        ...app,
        description: 'A shop',
        consentNote: '',
        privacyUrl: 'https://app.example.test/privacy',
        allowedScopes: [CLIENT_SCOPE],
      },
      clock.now(),
    );
    await store.clients.save(
      app.id,
      {
        id: clientId,
        ref: app.clientRef,
        settings: {
          type: 'web',
          strict: null,
          returnUrls: [RETURN_URL],
          logoutUrls: [],
          origins: [],
          implicit: false,
          operatorApi: false,
        },
        sealedSecret: sealClientSecret(keys, app.clientRef, secret),
      },
      clock.now(),
    );
    apps.push(app);
  }
  return apps;
}

async function addUser(
  deps: OAuthDeps,
  { users, consoles }: FoyerData,
  { index, passwordHash, appIndex, apps }: { index: number; passwordHash: string; appIndex: number; apps: StoredApp[] },
): Promise<void> {
  const { store, keys } = deps;
  const now = deps.clock.now();
  const app = apps[appIndex] as StoredApp;
  const { email, name } = personAt(index);
  const details = { email, emailKey: email, name, postalCode: null, emailVerified: true, passwordHash };
  const user = (await store.users.add(randomId(), details, now)) as User;
  const authorizationId = await store.authorizations.extend(
    {
      id: randomId(),
      userId: user.id,
      applicationId: app.id,
      scopes: SCOPES,
      apis: [],
      userKey: userKeyFor(deps, { userId: user.id, applicationId: app.id, companyId: app.companyId }),
    },
    now,
  );
  if (!isActive(index)) return;

  const session = await startSession(deps, user, {
    remembered: true,
    method: 'password',
    userAgent: '',
    address: '127.0.0.1',
    replacing: undefined,
  });
  const cookie = `foyer_session=${session.id}; foyer_form_0=${randomId()}`;
  const grant: Grant = {
    id: randomId(),
    authorizationId,
    clientRef: app.clientRef,
    scopes: SCOPES,
    signedInAt: now,
    method: 'password',
  };
  users.push({
    ...appAt(appIndex),
    email,
    subject: userIdFor(deps, { userId: user.id, companyId: app.companyId }),
    cookie,
    accessToken: encodeToken(keys, { kind: 'access', grant, generation: 0, issuedAt: now, expiresAt: now + HOUR }),
    refreshToken: encodeToken(keys, { kind: 'refresh', grant, generation: 0, issuedAt: now, expiresAt: undefined }),
  });
  if (appIndex < consoles.length) return;
  await store.companies.addMember(app.companyId, user.id);
  consoles.push({ applicationId: app.id, name: app.name, cookie });
}
