import { type EndpointTarget, saveEndpoint, secretOf } from '../../apps/notices/endpoints.js';
import { checkCalledUrl, type UrlOwner } from '../../apps/notices/urls.js';
import { randomId } from '../../platform/random.js';
import { apps } from '../../text/en/apps.js';
import { MAX_OPERATOR_ENDPOINTS, TOO_MANY_ENDPOINTS, UNLESS_FIRST_PARTY } from '../registry/notices.js';
import type { SeedPath } from './read.js';
import { accept, mistakeAt, type SeedRun } from './run.js';
import type { SeedEndpoint } from './schema/notices.js';

export function checkCalledUrlAt(run: SeedRun, owner: UrlOwner, url: string, path: SeedPath): void {
  const { problem } = checkCalledUrl(run, owner, url);
  if (problem) throw mistakeAt(run, path, `${apps.settingProblems[problem]} ${UNLESS_FIRST_PARTY}`);
}

export async function seedAppNotices(
  run: SeedRun,
  applicationId: string,
  given: SeedEndpoint,
  path: SeedPath,
): Promise<void> {
  const current = await run.store.noticeEndpoints.ofApplication(applicationId);
  await seedEndpoint(run, `notices ${applicationId}`, current ?? { applicationId }, given, path);
}

/** Its URL is all that names it. */
export async function seedOperatorsNotices(run: SeedRun, given: SeedEndpoint, path: SeedPath): Promise<void> {
  const key = `notices ${given.url}`;
  const seededId = run.ledger.idOf(key);
  const all = await run.store.noticeEndpoints.ofOperator();
  const current = all.find(({ id, url }) => (seededId === undefined ? url === given.url : id === seededId));
  if (!current && seededId === undefined && all.length >= MAX_OPERATOR_ENDPOINTS)
    throw mistakeAt(run, path, TOO_MANY_ENDPOINTS);
  await seedEndpoint(run, key, current ?? { applicationId: null }, given, path);
}

async function seedEndpoint(
  run: SeedRun,
  key: string,
  target: EndpointTarget,
  { url, secret }: SeedEndpoint,
  path: SeedPath,
): Promise<void> {
  const current = 'url' in target ? target : undefined;
  // The ledger is asked first, since it takes an entry that nobody asks about for one that has left the file.
  if (run.ledger.idOf(key) !== undefined && !current) return;
  const id = current?.id ?? randomId();
  const wanted = { url, ...(secret !== undefined && { secret }) };
  const stored = current && { url: current.url, secret: secretOf(run, current) };
  await saveEndpoint(run, { ...target, id }, accept(run, path, await run.ledger.merge(key, id, wanted, stored)));
}
