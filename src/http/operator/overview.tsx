import { sendPage } from '../web/send.js';
import { shellOf } from '../web/signed-in.js';
import type { OperatorRouters } from './guards.js';
import { OperatorTab } from './views/frame.js';

export function addOverviewRoutes({ staff }: OperatorRouters): void {
  staff.get('/admin', async (visit) => sendPage(visit, <OperatorTab shell={shellOf(visit)} tab="overview" />));
}
