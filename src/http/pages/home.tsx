import { currentSession } from './browser-session.js';
import { sendPage } from './send.js';
import { HomePage } from './views/home.js';
import type { PageRouter } from './visit.js';

export function addHomeRoute(pages: PageRouter): void {
  pages.get('/', async (visit) => sendPage(visit, <HomePage user={(await currentSession(visit))?.user} />));
}
