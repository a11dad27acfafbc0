import { sendAsset } from './assets.js';
import { currentSession } from './browser-session.js';
import { sendNotFoundPage } from './errors.js';
import { sendPage } from './send.js';
import { HomePage } from './views/home.js';
import { type PageRouter, pathPart } from './visit.js';

export function addHomeRoutes(pages: PageRouter): void {
  pages.get('/', async (visit) => sendPage(visit, <HomePage user={(await currentSession(visit))?.user} />));

  // Public, since the sign-in page shows it to anyone.
  pages.get('/logos/:applicationId', async (visit) => {
    const { applications } = visit.deps.store;
    const id = pathPart(visit, 'applicationId');
    const [logo, body] = [(await applications.find(id))?.logo, await applications.findLogo(id)];
    return logo && body
      ? sendAsset(visit, { type: 'image/png', body, version: logo.version })
      : sendNotFoundPage(visit.deps, visit.reply);
  });
}
