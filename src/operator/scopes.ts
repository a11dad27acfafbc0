import { inTransaction } from '../access/deps.js';
import { claimNameProblem, isStandardClaim } from '../accounts/claims.js';
import { checkDescription } from '../apps/fields.js';
import { apiKeyOfUrl } from '../oauth/resources.js';
import { scopeNameProblem } from '../oauth/scopes.js';
import { MAX_DESCRIPTION_LENGTH } from '../platform/limits.js';
import { SetupError } from '../platform/setup-error.js';
import type { OperatorScope } from '../store/oauth/scopes.js';
import { auditOperator, type OperatorDeps } from './deps.js';

export function listScopes({ store }: OperatorDeps): Promise<OperatorScope[]> {
  return store.scopes.all();
}

export async function requireScope({ store }: OperatorDeps, name: string): Promise<OperatorScope> {
  const [scope] = await store.scopes.findAll([name]);
  if (!scope) throw new SetupError(`You have no scope "${name}". See "foyer scopes list".`);
  return scope;
}

/** Defines a scope, or changes the one of that name. */
export async function saveScope(
  outer: OperatorDeps,
  name: string,
  given: { description: string; subject?: OperatorScope['subject']; claims?: string[] },
): Promise<void> {
  const problem = scopeNameProblem(name);
  if (problem) throw new SetupError(`A scope cannot be called "${name}". ${problem}`);
  const description = checkDescription(given.description).value;
  if (!description) throw new SetupError(`Give --description 1 to ${MAX_DESCRIPTION_LENGTH} characters.`);
  for (const claim of given.claims ?? []) {
    const refusal = isStandardClaim(claim)
      ? 'It is a standard claim. Give yours another name.'
      : claimNameProblem(claim);
    if (refusal) throw new SetupError(`A scope cannot release "${claim}". ${refusal}`);
  }
  await inTransaction(outer, async (deps) => {
    const [current] = await deps.store.scopes.findAll([name]);
    await deps.store.scopes.save({
      name,
      description,
      subject: given.subject ?? current?.subject ?? 'user',
      claims: given.claims ?? current?.claims ?? [],
    });
    await auditOperator(deps, `scopes add ${name}`);
  });
}

/** Takes it from every application, and so from every issued token. */
export function removeScope(outer: OperatorDeps, { name }: OperatorScope): Promise<void> {
  return inTransaction(outer, async (deps) => {
    const { applications, scopes } = deps.store;
    for (const application of (await applications.all()).filter(({ allowedScopes }) => allowedScopes.includes(name))) {
      const allowedScopes = application.allowedScopes.filter((other) => other !== name);
      await applications.save({ ...application, allowedScopes }, deps.clock.now());
    }
    for (const api of (await deps.store.apis.all()).filter((each) => each.scopes.includes(name))) {
      // With no scope left, it would be open to every application.
      if (api.scopes.length === 1)
        throw new SetupError(`It is the only scope of the API ${api.url}. Remove that, or change its scopes, first.`);
      await deps.store.apis.save(apiKeyOfUrl(api.url) ?? '', {
        ...api,
        scopes: api.scopes.filter((other) => other !== name),
      });
    }
    await scopes.remove(name);
    await auditOperator(deps, `scopes remove ${name}`);
  });
}
