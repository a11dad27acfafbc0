import { currentSession } from '../web/browser-session.js';
import { sendPage } from '../web/send.js';
import type { PageRouter } from '../web/visit.js';
import { HomePage } from './views/home.js';

export function addHomeRoute(pages: PageRouter): void {
  pages.get('/', async (visit) => sendPage(visit, <HomePage user={(await currentSession(visit))?.user} />));
}
