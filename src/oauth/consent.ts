import { audit } from '../access/audit.js';
import { withAccess } from '../access/generation.js';
import { userKeyFor } from '../access/link-history.js';
import { tellOperator } from '../access/telling.js';
import { removeApps } from '../accounts/connected-apps.js';
import { keepRegistration, mayAllowAnother } from '../apps/self-registration.js';
import { DAY } from '../platform/clock.js';
import { randomId } from '../platform/random.js';
import type { Session } from '../store/accounts/sessions.js';
import type { User } from '../store/accounts/users.js';
import type { Client } from '../store/apps/clients.js';
import type { Authorization, ConnectedApp } from '../store/oauth/authorizations.js';
import type { Grant } from '../store/oauth/grants.js';
import type { OAuthDeps } from './deps.js';
import { OAuthError } from './errors.js';
import { apisOpenToSelfRegistered } from './resources.js';
import { fieldsOf, isBuiltInScope, needsConsent, type ProfileField, type RequestedScope } from './scopes.js';

/** One line of a consent page: profile fields to show with their values, or the operator's description. */
export interface ConsentItem extends RequestedScope {
  fields: ProfileField[];
  description: string | undefined;
  descriptions?: Record<string, string>;
}

/** The requested scopes that need consent and are not among the `consented` ones. */
export function scopesToAsk(requested: RequestedScope[], consented: string[]): RequestedScope[] {
  const essential = requested.filter((scope) => scope.essential).map(({ name }) => name);
  return requested.filter(
    ({ name }) =>
      needsConsent(name) &&
      !consented.includes(name) &&
      ![...consented, ...essential].some((other) => covers(other, name)),
  );
}

/** For a page that has to be shown: all that needs consent, or at the least the user id, which every app learns. */
export function scopesToShow(requested: RequestedScope[]): RequestedScope[] {
  const toAsk = scopesToAsk(requested, []);
  return toAsk.length > 0 ? toAsk : [{ name: 'profile:user_id', essential: true }];
}

/** Whether one scope reads all that another does, as `profile` does for `email`. Then there is nothing new to ask. */
function covers(wider: string, scope: string): boolean {
  return wider !== scope && isBuiltInScope(scope) && fieldsOf(scope).every((field) => fieldsOf(wider).includes(field));
}

export async function describeScopes(deps: OAuthDeps, scopes: RequestedScope[]): Promise<ConsentItem[]> {
  const operatorScopes = await deps.store.scopes.findAll(
    scopes.map(({ name }) => name).filter((name) => !isBuiltInScope(name)),
  );
  return scopes.map((scope) => {
    const { description, descriptions } = operatorScopes.find(({ name }) => name === scope.name) ?? {};
    return { ...scope, fields: fieldsOf(scope.name), description, descriptions };
  });
}

export interface ListedApp extends ConnectedApp {
  /** What it may have today. The user can withdraw those that are not essential. */
  items: ConsentItem[];
  /** The start of the day, in UTC. */
  lastUsedAt: number | null;
}

/** Newest first. */
export async function connectedAppsOf(deps: OAuthDeps, user: User): Promise<ListedApp[]> {
  return Promise.all(
    (await deps.store.authorizations.allOf(user.id)).map(async (app) => {
      const ofApis = app.application.selfRegistered
        ? (await apisOpenToSelfRegistered(deps)).flatMap(({ scopes }) => scopes)
        : [];
      const allowed = [...app.application.allowedScopes, ...ofApis];
      const inForce = app.scopes.filter((name) => isBuiltInScope(name) || allowed.includes(name));
      const usedDay = deps.activity.lastUse.dayOf(app.authorizationId, app.usedDay);
      return {
        ...app,
        lastUsedAt: usedDay && usedDay * DAY,
        items: await describeScopes(
          deps,
          inForce.map((name) => ({ name, essential: !mayWithdraw({ ...app, scopes: inForce }, name) })),
        ),
      };
    }),
  );
}

/** Without it goes any other optional one that reads the same data, as `profile` does for `email`. */
function scopesLeftWithout({ scopes, optionalScopes }: ConnectedApp, withdrawn: string): string[] {
  const overlaps = (name: string): boolean => fieldsOf(name).some((field) => fieldsOf(withdrawn).includes(field));
  return scopes.filter((name) => name !== withdrawn && !(optionalScopes.includes(name) && overlaps(name)));
}

/** Only where it would change what the app can read, last beyond the next login, and leave the app something. */
function mayWithdraw(app: ConnectedApp, name: string): boolean {
  if (!app.optionalScopes.includes(name) || !needsConsent(name) || app.application.firstParty) return false;
  const left = scopesLeftWithout(app, name);
  return left.length > 0 && !left.some((other) => covers(other, name));
}

/** Takes one optional scope from an app, and so from its tokens, codes and device approvals. The app stays connected. */
export function withdrawScope(
  outer: OAuthDeps,
  user: User,
  applicationId: string,
  name: string,
): Promise<'withdrawn' | 'essential'> {
  return withAccess(outer, user, async (deps) => {
    const app = (await connectedAppsOf(deps, user)).find(({ application }) => application.id === applicationId);
    const item = app?.items.find((held) => held.name === name);
    // A second click finds it gone.
    if (!app || !item) return 'withdrawn';
    if (item.essential) return 'essential';
    await deps.store.authorizations.narrow(app.authorizationId, scopesLeftWithout(app, name), deps.clock.now());
    await audit(deps, 'scope-withdrawn', { userId: user.id, subject: applicationId });
    return 'withdrawn';
  });
}

/** What is granted: all that was requested, less the optional scopes that the user was `asked` about and unticked. */
export function grantedScopes(requested: RequestedScope[], asked: string[], ticked: string[]): string[] {
  return requested
    .filter(({ name, essential }) => essential || !asked.includes(name) || ticked.includes(name))
    .map(({ name }) => name);
}

/**
 * Takes back the scopes that were allowed before and are now unticked, also from tokens that are out. With them goes any other
 * that reads the same data, as `profile` does for `email`, unless it was granted just now.
 */
export async function withdrawUnticked(
  outer: OAuthDeps,
  { user }: Session,
  client: Client,
  asked: string[],
  granted: string[],
): Promise<void> {
  const unticked = asked.filter((name) => !granted.includes(name));
  if (unticked.length === 0) return;
  await withAccess(outer, user, async (deps) => {
    const current = await deps.store.authorizations.find(user.id, client.application.id);
    // To decline something new takes nothing back.
    const withdrawn = unticked.filter((name) => current?.scopes.some((held) => held === name || covers(held, name)));
    const fields = withdrawn.flatMap(fieldsOf);
    const stays = (name: string): boolean =>
      granted.includes(name) || !(withdrawn.includes(name) || fieldsOf(name).some((field) => fields.includes(field)));
    if (!current || current.scopes.every(stays)) return;
    const left = current.scopes.filter(stays);
    await (left.length + granted.length > 0
      ? deps.store.authorizations.narrow(current.id, left, deps.clock.now())
      : removeApps(deps, user, 'user', client.application.id));
  });
}

/** Undefined when the user has never logged in to the application, or has removed it. */
export function findConsent(deps: OAuthDeps, { user }: Session, client: Client): Promise<Authorization | undefined> {
  return deps.store.authorizations.find(user.id, client.application.id);
}

/**
 * Records that the user allows the client's application these scopes, and starts a grant under that record.
 * A caller that has just read the record passes it as `known`, which saves a query.
 */
export async function recordConsent(
  deps: OAuthDeps,
  session: Session,
  client: Client,
  { scopes, apis, requested = [] }: Pick<Grant, 'scopes' | 'apis'> & { requested?: RequestedScope[] },
  known?: Authorization,
): Promise<Grant> {
  const { user, signedInAt, method, amr } = session;
  const applicationId = client.application.id;
  const current = known ?? (await findConsent(deps, session, client));
  const isCovered =
    current !== undefined && scopes.every((scope) => current.scopes.includes(scope)) && coversApis(current, apis);
  if (client.settings.selfRegistered) {
    if (!current && !(await mayAllowAnother(deps, user.id)))
      throw new OAuthError('too_many_requests', 'This user has allowed too many new apps today.');
    await keepRegistration(deps, applicationId);
  }
  const authorizationId = isCovered
    ? current.id
    : await extendAuthorization(deps, user, {
        id: randomId(),
        userId: user.id,
        applicationId,
        scopes,
        apis: apis ?? [],
        userKey: userKeyFor(deps, { userId: user.id, applicationId, companyId: client.application.companyId }),
      });
  await rememberOptional(
    deps,
    authorizationId,
    current?.optionalScopes ?? [],
    requested.filter(({ name }) => scopes.includes(name)),
  );
  deps.activity.count(applicationId, 'signIns');
  return { id: randomId(), authorizationId, clientRef: client.ref, scopes, apis, signedInAt, method, amr };
}

/** The app's latest word on each scope holds. A login that repeats it writes nothing. */
async function rememberOptional(
  deps: OAuthDeps,
  id: string,
  before: string[],
  granted: RequestedScope[],
): Promise<void> {
  const optional = new Set(before);
  for (const { name, essential } of granted) optional[essential ? 'delete' : 'add'](name);
  if (optional.size !== before.length || before.some((name) => !optional.has(name)))
    await deps.store.authorizations.setOptionalScopes(id, [...optional]);
}

export function coversApis(consent: Authorization, ids: string[] = []): boolean {
  return ids.every((id) => consent.apis.includes(id));
}

function extendAuthorization(outer: OAuthDeps, user: User, authorization: Authorization): Promise<string> {
  const { userId, applicationId } = authorization;
  return withAccess(outer, user, async (deps) => {
    const id = await deps.store.authorizations.extend(authorization, deps.clock.now());
    if (id === authorization.id) {
      deps.activity.count(applicationId, 'newUsers');
      await audit(deps, 'app-connected', { userId, subject: applicationId });
      await tellOperator(deps, 'authorization.granted', [{ user, applicationId }]);
    }
    return id;
  });
}
