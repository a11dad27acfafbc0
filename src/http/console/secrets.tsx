import type { FastifyReply } from 'fastify';
import { clientSecretOf, liveOldSecret, MAX_OLD_SECRET_DAYS, rotateSecret } from '../../apps/clients.js';
import { sendNotFoundPage } from '../pages/errors.js';
import { sendPage } from '../pages/send.js';
import { finish, recentlySignedIn, record, shellOf } from '../pages/signed-in.js';
import type { PageRouter } from '../pages/visit.js';
import type { ClientVisit } from './guards.js';
import { CLIENT, clientPath } from './paths.js';
import { SecretPage } from './views/secret.js';

export function addSecretRoutes(client: PageRouter<ClientVisit>): void {
  const pages = client.guarded(recentlySignedIn<ClientVisit>);
  pages.get(`${CLIENT}/secret`, showSecret);
  pages.post(`${CLIENT}/secret/rotate`, async (visit, form) => {
    const days = form.text('days');
    await rotateSecret(visit.deps, visit.client, /^\d+$/.test(days) ? Number(days) : MAX_OLD_SECRET_DAYS);
    await record(visit, 'secret-rotated', visit.client.id);
    return finish(visit, `${clientPath(visit.client)}/secret`, 'rotated');
  });
  pages.post(`${CLIENT}/secret/end-old`, async (visit) => {
    await visit.deps.store.clients.endOldSecret(visit.client.ref);
    return finish(visit, `${clientPath(visit.client)}/secret`, 'oldSecretEnded');
  });
}

async function showSecret(visit: ClientVisit): Promise<FastifyReply> {
  const { deps } = visit;
  // The last use of the old secret may still be in memory.
  await deps.activity.flushOldSecretUses();
  const client = await deps.store.clients.findByRef(visit.client.ref);
  const secret = client && clientSecretOf(deps.keys, client);
  if (!client || !secret) return sendNotFoundPage(deps, visit.reply);
  await record(visit, 'secret-shown', client.id);
  return sendPage(
    visit,
    <SecretPage shell={shellOf(visit)} client={client} secret={secret} oldSecret={liveOldSecret(deps, client)} />,
  );
}
