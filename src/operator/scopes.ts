import { claimNameProblem, isStandardClaim } from '../accounts/claims.js';
import { checkDescription } from '../apps/fields.js';
import { apiKeyOfUrl } from '../oauth/resources.js';
import { scopeNameProblem } from '../oauth/scopes.js';
import { MAX_DESCRIPTION_LENGTH } from '../platform/limits.js';
import { hasControlCharacter, tidyLine } from '../platform/typed-text.js';
import type { OperatorScope } from '../store/oauth/scopes.js';
import { readTag, TAG_ADVICE } from '../text/tags.js';
import { auditOperator, type OperatorDeps } from './deps.js';
import { BadFieldError, ConflictError, NotFoundError, TakenError } from './refusals.js';
import { changeRegistry } from './registry/locks.js';

export function listScopes({ store }: OperatorDeps): Promise<OperatorScope[]> {
  return store.scopes.all();
}

/** Takes any text that a caller sent. */
export async function findScope({ store }: OperatorDeps, name: string): Promise<OperatorScope | undefined> {
  return hasControlCharacter(name) ? undefined : (await store.scopes.findAll([name]))[0];
}

export async function requireScope(deps: OperatorDeps, name: string): Promise<OperatorScope> {
  const scope = await findScope(deps, name);
  if (!scope) throw new NotFoundError(`You have no scope "${name}".`);
  return scope;
}

const MAX_DESCRIPTIONS = 100;

/** From pairs of a language and its text. An empty text stands for none. The problem is a remedy. */
export function checkDescriptions(
  given: [language: string, text: string][],
): { value: OperatorScope['descriptions']; problem?: undefined } | { value?: undefined; problem: string } {
  if (given.length > MAX_DESCRIPTIONS) return { problem: `Give at most ${MAX_DESCRIPTIONS} languages.` };
  const checked = new Map<string, string>();
  for (const [language, text] of given) {
    const [tag, { value }] = [readTag(language), checkDescription(text)];
    if (!tag) return { problem: `"${tidyLine(language).slice(0, 40)}" is no language. ${TAG_ADVICE}` };
    if (checked.has(tag)) return { problem: `${tag} is here twice. Keep one.` };
    if (value === undefined) return { problem: `Use at most ${MAX_DESCRIPTION_LENGTH} characters for ${tag}.` };
    if (value) checked.set(tag, value);
  }
  return { value: Object.fromEntries([...checked].sort()) };
}

/** An empty text removes that language's. */
export function describeScopeIn(
  outer: OperatorDeps,
  name: string,
  language: string,
  text: string,
): Promise<OperatorScope> {
  return changeRegistry(outer, async (deps) => {
    const others = Object.entries((await requireScope(deps, name)).descriptions).filter(
      ([tag]) => tag !== readTag(language),
    );
    const { value: descriptions, problem } = checkDescriptions([...others, [language, text]]);
    if (problem) throw new BadFieldError('descriptions', problem);
    return updateScope(deps, name, { descriptions });
  });
}

/** Defines a scope, or changes the one of that name. */
export async function saveScope(
  outer: OperatorDeps,
  name: string,
  given: Pick<OperatorScope, 'description'> & Partial<OperatorScope>,
): Promise<void> {
  const problem = scopeNameProblem(name);
  if (problem) throw new BadFieldError('name', `A scope cannot be called "${name}". ${problem}`);
  const description = checkDescription(given.description).value;
  if (!description) throw new BadFieldError('description', `Use 1 to ${MAX_DESCRIPTION_LENGTH} characters.`);
  for (const claim of given.claims ?? []) {
    const refusal = isStandardClaim(claim)
      ? 'It is a standard claim. Give yours another name.'
      : claimNameProblem(claim);
    if (refusal) throw new BadFieldError('claims', `A scope cannot release "${claim}". ${refusal}`);
  }
  await changeRegistry(outer, async (deps) => {
    const [current] = await deps.store.scopes.findAll([name]);
    await deps.store.scopes.save({
      name,
      description,
      descriptions: given.descriptions ?? current?.descriptions ?? {},
      subject: given.subject ?? current?.subject ?? 'user',
      claims: given.claims ?? current?.claims ?? [],
    });
    await auditOperator(deps, `scopes add ${name}`);
  });
}

/** Unlike `saveScope`, it refuses a name that is taken. */
export function addScope(outer: OperatorDeps, { name, ...given }: OperatorScope): Promise<OperatorScope> {
  return changeRegistry(outer, async (deps) => {
    if (await findScope(deps, name))
      throw new TakenError('name', 'A scope has it already. Choose another, or change that one.');
    await saveScope(deps, name, given);
    return requireScope(deps, name);
  });
}

export function updateScope(
  outer: OperatorDeps,
  name: string,
  changes: Partial<Omit<OperatorScope, 'name'>>,
): Promise<OperatorScope> {
  return changeRegistry(outer, async (deps) => {
    await saveScope(deps, name, { description: (await requireScope(deps, name)).description, ...changes });
    return requireScope(deps, name);
  });
}

/** Takes it from every application, and so from every issued token. */
export function removeScope(outer: OperatorDeps, { name }: OperatorScope): Promise<void> {
  return changeRegistry(outer, async (deps) => {
    const { applications, scopes } = deps.store;
    for (const { id, companyId } of (await applications.all()).filter((each) => each.allowedScopes.includes(name))) {
      // Read again under the lock, so that an edit in the App Console is neither undone nor brings the scope back.
      await deps.store.companies.lock(companyId);
      const application = await applications.find(id);
      if (!application) continue;
      const allowedScopes = application.allowedScopes.filter((other) => other !== name);
      await applications.save({ ...application, allowedScopes }, deps.clock.now());
    }
    for (const api of (await deps.store.apis.all()).filter((each) => each.scopes.includes(name))) {
      // With no scope left, it would be open to every application.
      if (api.scopes.length === 1)
        throw new ConflictError(
          `It is the only scope of the API ${api.url}. Remove that, or change its scopes, first.`,
        );
      await deps.store.apis.save(apiKeyOfUrl(api.url) ?? '', {
        ...api,
        scopes: api.scopes.filter((other) => other !== name),
      });
    }
    await scopes.remove(name);
    await auditOperator(deps, `scopes remove ${name}`);
  });
}
