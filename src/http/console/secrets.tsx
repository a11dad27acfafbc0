import type { FastifyReply } from 'fastify';
import { kindOf } from '../../apps/client-kinds.js';
import { endOldSecret, liveOldSecret, MAX_OLD_SECRET_DAYS, revealSecret, rotateSecret } from '../../apps/clients.js';
import { sendNotFoundPage } from '../web/errors.js';
import { sendPage } from '../web/send.js';
import { finish, recentlySignedIn, shellOf } from '../web/signed-in.js';
import type { PageRouter } from '../web/visit.js';
import type { ClientVisit } from './guards.js';
import { developerOf } from './guards.js';
import { CLIENT, clientPath } from './paths.js';
import { NoSecretPage, SecretPage } from './views/secret.js';

export function addSecretRoutes(client: PageRouter<ClientVisit>): void {
  const pages = client.guarded(recentlySignedIn<ClientVisit>);
  pages.get(`${CLIENT}/secret`, showSecret);
  pages.post(`${CLIENT}/secret/rotate`, async (visit, form) => {
    const days = form.text('days');
    await rotateSecret(
      visit.deps,
      developerOf(visit),
      visit.client,
      /^\d+$/.test(days) ? Number(days) : MAX_OLD_SECRET_DAYS,
    );
    return finish(visit, `${clientPath(visit.client)}/secret`, 'rotated');
  });
  pages.post(`${CLIENT}/secret/end-old`, async (visit) => {
    await endOldSecret(visit.deps, developerOf(visit), visit.client);
    return finish(visit, `${clientPath(visit.client)}/secret`, 'oldSecretEnded');
  });
}

async function showSecret(visit: ClientVisit): Promise<FastifyReply> {
  const { deps } = visit;
  if (kindOf(visit.client.settings).keepsSecret && visit.client.sealedSecret === null)
    return sendPage(visit, <NoSecretPage shell={shellOf(visit)} client={visit.client} />);
  const shown = await revealSecret(deps, developerOf(visit), visit.client);
  if (!shown) return sendNotFoundPage(visit);
  return sendPage(
    visit,
    <SecretPage shell={shellOf(visit)} {...shown} oldSecret={liveOldSecret(deps, shown.client)} />,
  );
}
