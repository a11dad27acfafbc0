import { boundsOf } from '../../apps/token-rules.js';
import { apiKeyOfUrl } from '../../oauth/resources.js';
import { formatDuration } from '../../platform/duration.js';
import { randomId } from '../../platform/random.js';
import type { ApiSettings } from '../../store/oauth/apis.js';
import { mayServeAsApi } from '../apis.js';
import type { SeedPath } from './read.js';
import { accept, mistakeAt, noteAt, type SeedRun } from './run.js';

/** After the scopes and the clients, which it names. */
export async function seedApi(run: SeedRun, api: ApiSettings, path: SeedPath): Promise<void> {
  const { store, ledger } = run;
  const urlKey = apiKeyOfUrl(api.url) ?? '';
  const key = `api ${urlKey}`;
  const current = await store.apis.findByUrl(urlKey);
  if (ledger.idOf(key) !== undefined && !current) return;

  for (const [index, name] of api.scopes.entries())
    if ((await store.scopes.findAll([name])).length === 0 && ledger.idOf(`scope ${name}`) === undefined)
      throw mistakeAt(run, [...path, 'scopes', index], 'No scope of yours has this name. Define it under "scopes".');
  for (const [index, id] of api.clients.entries()) {
    const client = await store.clients.find(id);
    if (client ? !mayServeAsApi(client.settings) : ledger.idOf(`client ${id}`) === undefined)
      throw mistakeAt(run, [...path, 'clients', index], 'No web client has this id. Add one under "companies".');
  }
  const { min, max } = boundsOf(run, 'accessTokenLife');
  if (api.accessTokenLife !== null && (api.accessTokenLife < min || api.accessTokenLife > max))
    throw mistakeAt(run, [...path, 'accessTokenLife'], `Use ${formatDuration(min)} to ${formatDuration(max)}.`);
  if (api.selfRegistered && run.selfRegistration.allowed === 'closed')
    noteAt(run, [...path, 'selfRegistered'], 'No client can register itself until you start with --self-registration.');

  const id = current?.id ?? randomId();
  await store.apis.save(urlKey, {
    ...accept(run, path, await ledger.merge(key, id, { ...api }, current && { ...current })),
    id,
  });
}
