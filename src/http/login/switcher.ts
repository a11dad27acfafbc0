import { saveLanguage } from '../../accounts/profile.js';
import { nearestOf, tagsIn } from '../../text/tags.js';
import { currentSession } from '../web/browser-session.js';
import { keepChoice } from '../web/language.js';
import { redirectToPage } from '../web/send.js';
import type { PageRouter } from '../web/visit.js';

/** The form at the foot of each page. It leads back to that page, so a login that is under way goes on. */
export function addSwitcherRoute(pages: PageRouter): void {
  pages.get('/ap/language', async (visit) => redirectToPage(visit, '/'));
  pages.post('/ap/language', async (visit, form) => {
    const tag = nearestOf(tagsIn(form.text('language')), visit.deps.languages.offered);
    const session = await currentSession(visit);
    if (tag) keepChoice(visit, tag);
    if (tag && session) await saveLanguage(visit.deps, session.user, tag);
    return redirectToPage(visit, ownPathIn(form.text('next')));
  });
}

/** Whatever was sent, this stays on our own host. */
function ownPathIn(typed: string): string {
  const url = URL.parse(typed, 'http://host');
  return url?.origin === 'http://host' ? url.pathname.replace(/^\/+/, '/') + url.search : '/';
}
