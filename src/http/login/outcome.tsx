import type { FastifyReply } from 'fastify';
import { passkeysOf } from '../../accounts/factors/passkeys.js';
import { providerLinksOf } from '../../accounts/outside/identities.js';
import { currentSession } from '../web/browser-session.js';
import { journeyOf, pathWith } from '../web/journey.js';
import { sendDeadLink } from '../web/mailed-links.js';
import { sendPage } from '../web/send.js';
import { type PageRouter, queryText, type Visit } from '../web/visit.js';
import { type Entry, type Outcome, siteOfApp, withEntry } from './entry.js';
import { OutcomePage } from './views/mailed-links.js';

/** Says what a mailed link has just done, and leads on. */
export function addOutcomeRoute(pages: PageRouter): void {
  pages.get('/ap/done', (visit) => withEntry(visit, (entry) => showOutcome(visit, entry)));
}

async function showOutcome(visit: Visit, entry: Entry): Promise<FastifyReply> {
  const outcome = queryText(visit, 'outcome');
  if (!Object.hasOwn(visit.text.links.outcomes, outcome)) return sendDeadLink(visit);
  // Whoever had the old password may have added one, and a reset does not remove it.
  const session = outcome.startsWith('reset') ? await currentSession(visit) : undefined;
  const passkeys = session ? await passkeysOf(visit.deps, session.user) : [];
  const links = session ? await providerLinksOf(visit.deps, session.user) : [];
  const providers = links.filter(({ since }) => since !== undefined).map(({ provider }) => provider.name);
  const next = entry.authorization ? pathWith(visit.deps, '/ap/consent', journeyOf(visit)) : entry.journey.page;
  return sendPage(
    visit,
    <OutcomePage
      outcome={outcome as Outcome}
      next={next}
      passkeys={passkeys}
      providers={providers}
      appName={entry.authorization?.client.application.name}
      site={siteOfApp(entry)}
    />,
  );
}
