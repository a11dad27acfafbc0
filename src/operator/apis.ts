import { kindOf } from '../apps/client-kinds.js';
import { findClient } from '../apps/clients.js';
import { apiKeyOfUrl } from '../oauth/resources.js';
import { randomId } from '../platform/random.js';
import type { ClientSettings } from '../store/apps/clients.js';
import type { Api, ApiSettings } from '../store/oauth/apis.js';
import { auditOperator, type OperatorDeps } from './deps.js';
import { BadFieldError, NotFoundError, TakenError } from './refusals.js';
import { changeRegistry } from './registry/locks.js';
import { checkTimes } from './registry/times.js';
import { findScope } from './scopes.js';

export const API_URL_ADVICE = 'Use a whole URL with no fragment, such as https://api.example.com/mcp.';

const USUAL: Omit<ApiSettings, 'url' | 'name'> = {
  scopes: [],
  tokenFormat: 'opaque',
  accessTokenLife: null,
  selfRegistered: false,
  revealAccountId: false,
  clients: [],
};

/** A host without a scheme, such as localhost:3000, would parse as a scheme of its own. */
export function isApiUrl(text: string): boolean {
  return apiKeyOfUrl(text) !== undefined && /^([a-z][\w+.-]*:\/\/[^/]|urn:)/i.test(text);
}

export function listApis({ store }: OperatorDeps): Promise<Api[]> {
  return store.apis.all();
}

export async function requireApi({ store }: OperatorDeps, url: string): Promise<Api> {
  const api = await store.apis.findByUrl(apiKeyOfUrl(url) ?? '');
  if (!api) throw new NotFoundError(`No API has the URL "${url}".`);
  return api;
}

export async function requireApiByIdOrUrl(deps: OperatorDeps, given: string): Promise<Api> {
  const [api] = /^[0-9a-f]{32}$/.test(given) ? await deps.store.apis.findAll([given]) : [];
  const found = api ?? (await deps.store.apis.findByUrl(apiKeyOfUrl(given) ?? ''));
  if (!found) throw new NotFoundError('No API has this id or URL.');
  return found;
}

/** Defines an API, or changes what is given of the one with that URL. */
export async function saveApi(
  outer: OperatorDeps,
  url: string,
  given: Partial<Omit<ApiSettings, 'url'>>,
): Promise<Api> {
  if (!isApiUrl(url)) throw new BadFieldError('url', API_URL_ADVICE);
  const key = apiKeyOfUrl(url) ?? '';
  return changeRegistry(outer, async (deps) => {
    const { apis } = deps.store;
    const changes = Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined));
    const api: Api = { id: randomId(), url, name: '', ...USUAL, ...(await apis.findByUrl(key)), ...changes };
    if (!api.name) throw new BadFieldError('name', 'A new API needs one, for the consent page.');
    for (const name of given.scopes ?? [])
      if (!(await findScope(deps, name)))
        throw new BadFieldError('scopes', `You have no scope "${name}". Define it first.`);
    for (const id of given.clients ?? []) {
      const client = await findClient(deps, id);
      if (!client || !mayServeAsApi(client.settings))
        throw new BadFieldError('clients', `No web client has the id "${id}".`);
    }
    await apis.save(key, api);
    await auditOperator(deps, `apis add ${api.url}`);
    return api;
  });
}

/** Unlike `saveApi`, it refuses a URL that is taken. */
export function addApi(outer: OperatorDeps, { url, ...given }: ApiSettings): Promise<Api> {
  return changeRegistry(outer, async (deps) => {
    if (await deps.store.apis.findByUrl(apiKeyOfUrl(url) ?? ''))
      throw new TakenError('url', 'An API has it already. Choose another, or change that one.');
    checkTimes(deps, given);
    return saveApi(deps, url, given);
  });
}

export function updateApi(outer: OperatorDeps, { id }: Api, changes: Partial<Omit<ApiSettings, 'url'>>): Promise<Api> {
  return changeRegistry(outer, async (deps) => {
    checkTimes(deps, changes);
    return saveApi(deps, (await requireApiByIdOrUrl(deps, id)).url, changes);
  });
}

/** For clients that are being deleted, so that a later one with the same id may not introspect in their place. */
export async function forgetClients({ store }: OperatorDeps, ids: string[]): Promise<void> {
  for (const api of await store.apis.all()) {
    const clients = api.clients.filter((id) => !ids.includes(id));
    if (clients.length < api.clients.length) await store.apis.save(apiKeyOfUrl(api.url) ?? '', { ...api, clients });
  }
}

export function mayServeAsApi(settings: ClientSettings): boolean {
  const { keepsSecret, registersItself } = kindOf(settings);
  return keepsSecret && !registersItself;
}

/** Its tokens end, wherever Foyer is asked about them. */
export function removeApi(outer: OperatorDeps, { id, url }: Api): Promise<void> {
  return changeRegistry(outer, async (deps) => {
    await deps.store.apis.remove(id);
    await auditOperator(deps, `apis remove ${url}`);
  });
}
