import { isOperatorApi, mayUseGrant, originsOf, returnUrlsOf } from '../../apps/client-kinds.js';
import { clientSecretOf, sealClientSecret } from '../../apps/clients.js';
import { boundsOf, timeNames } from '../../apps/token-rules.js';
import { formatDuration } from '../../platform/duration.js';
import { randomId } from '../../platform/random.js';
import type { ClientSettings } from '../../store/apps/clients.js';
import type { SeedPath } from './read.js';
import { accept, mistakeAt, noteAt, type SeedRun } from './run.js';
import type { SeedClient } from './schema/client.js';

export async function seedClient(
  run: SeedRun,
  applicationId: string,
  client: SeedClient,
  path: SeedPath,
): Promise<void> {
  const { store, ledger, keys } = run;
  const { id, ...fields } = client;
  const key = `client ${id}`;
  const seededRef = ledger.idOf(key);
  const current = await store.clients.find(id);
  // It was deleted, and a client that has its id since was made by the admin API.
  if (seededRef !== undefined && current?.ref !== seededRef) return;
  if (current && (current.ref !== seededRef || current.application.id !== applicationId)) {
    throw mistakeAt(
      run,
      [...path, 'id'],
      'Another application has a client with this id. Move it back, or use a new id.',
    );
  }
  if (current && current.settings.type !== client.type) {
    throw mistakeAt(
      run,
      [...path, 'type'],
      `This id belongs to a client of type ${current.settings.type}. Use a new id.`,
    );
  }

  if (
    mayUseGrant(fields, 'code') &&
    !isOperatorApi(fields) &&
    !run.seed.content.apis.some((api) => api.clients.includes(id)) &&
    returnUrlsOf(fields).length + originsOf(fields).length === 0
  ) {
    noteAt(run, path, 'This client has no returnUrls and no origins, so no user can log in to it.');
  }

  checkTimes(run, client, path);

  const ref = seededRef ?? randomId();
  const wanted = { secret: null, ...fields };
  const stored = current && ({ ...current.settings, secret: clientSecretOf(keys, current) ?? null } as typeof wanted);
  const { secret, ...settings } = accept(run, path, await ledger.merge(key, ref, wanted, stored));
  const sealedSecret = secret === null ? null : sealClientSecret(keys, ref, secret);
  await store.clients.save(
    applicationId,
    { id, ref, settings: settings as ClientSettings, sealedSecret },
    run.clock.now(),
  );
}

function checkTimes(run: SeedRun, client: SeedClient, path: SeedPath): void {
  for (const name of timeNames) {
    const { min, max } = boundsOf(run, name);
    const seconds = client[name] ?? min;
    const flag = `--max-${name.replace(/[A-Z]/g, '-$&').toLowerCase()}`;
    if (seconds < min || seconds > max)
      throw mistakeAt(
        run,
        [...path, name],
        `Use ${formatDuration(min)} to ${formatDuration(max)}. The setting ${flag} is the upper bound.`,
      );
  }
}
