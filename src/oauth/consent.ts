import { audit } from '../access/audit.js';
import { withAccess } from '../access/generation.js';
import { tellOperator } from '../access/telling.js';
import { removeApps } from '../accounts/connected-apps.js';
import { keepRegistration, mayAllowAnother } from '../apps/self-registration.js';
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
  return scopes.map((scope) => ({
    ...scope,
    fields: fieldsOf(scope.name),
    description: operatorScopes.find(({ name }) => name === scope.name)?.description,
  }));
}

/** Newest first, each with what it may have today. */
export async function connectedAppsOf(
  deps: OAuthDeps,
  user: User,
): Promise<(ConnectedApp & { items: ConsentItem[] })[]> {
  return Promise.all(
    (await deps.store.authorizations.allOf(user.id)).map(async (app) => {
      const ofApis = app.application.selfRegistered
        ? (await apisOpenToSelfRegistered(deps)).flatMap(({ scopes }) => scopes)
        : [];
      const allowed = [...app.application.allowedScopes, ...ofApis];
      const inForce = app.scopes.filter((name) => isBuiltInScope(name) || allowed.includes(name));
      return {
        ...app,
        items: await describeScopes(
          deps,
          inForce.map((name) => ({ name, essential: true })),
        ),
      };
    }),
  );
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
      ? deps.store.authorizations.setScopes(current.id, left)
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
  { scopes, apis }: Pick<Grant, 'scopes' | 'apis'>,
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
      });
  deps.activity.count(applicationId, 'signIns');
  return { id: randomId(), authorizationId, clientRef: client.ref, scopes, apis, signedInAt, method, amr };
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
