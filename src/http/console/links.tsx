import { lookUpLinks } from '../../oauth/links/look-up.js';
import { sendPage } from '../web/send.js';
import { shellOf } from '../web/signed-in.js';
import { type PageRouter, queryText } from '../web/visit.js';
import type { ApplicationVisit } from './guards.js';
import { APPLICATION } from './paths.js';
import { LinksPage } from './views/links.js';

export function addLinkRoutes(pages: PageRouter<ApplicationVisit>): void {
  pages.get(`${APPLICATION}/links`, async (visit) => {
    const { deps, application } = visit;
    const typed = queryText(visit, 'user_id').trim();
    const result = typed === '' ? undefined : await lookUpLinks(deps, application, typed);
    return sendPage(
      visit,
      <LinksPage
        shell={shellOf(visit)}
        application={application}
        idPrefix={deps.idPrefix}
        typed={typed}
        result={result}
      />,
      result?.outcome === 'malformed' ? 400 : 200,
    );
  });
}
