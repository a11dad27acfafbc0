import { type MetricsDay, metricsToShow } from '../../access/activity.js';
import { funnelsOf } from '../../oauth/links/funnels.js';
import { sendDownload, sendPage } from '../web/send.js';
import { shellOf } from '../web/signed-in.js';
import { type PageRouter, queryText } from '../web/visit.js';
import type { ApplicationVisit } from './guards.js';
import { APPLICATION } from './paths.js';
import { MetricsPage, PERIODS } from './views/metrics.js';

const USUAL_PERIOD = 30;

export function addMetricsRoutes(pages: PageRouter<ApplicationVisit>): void {
  pages.get(`${APPLICATION}/metrics`, async (visit) => {
    const { deps, application } = visit;
    const days = await daysOf(visit);
    const funnels = await funnelsOf(deps, application.id, days.length);
    const failures = await deps.activity.failures(application.id);
    return sendPage(
      visit,
      <MetricsPage
        shell={shellOf(visit)}
        application={application}
        days={days}
        funnels={funnels}
        failures={failures}
      />,
    );
  });

  // Only dates and counts: no name goes into the file, so none can act as a formula.
  pages.get(`${APPLICATION}/metrics.csv`, async (visit) => {
    const days = await daysOf(visit);
    const metrics = metricsToShow(visit.application, days);
    const header = [visit.text.console.date, ...metrics.map((name) => visit.text.console.metrics[name])];
    const rows = days.map((day) => [day.date, ...metrics.map((name) => day[name])]);
    return sendDownload(
      visit,
      'metrics.csv',
      'text/csv',
      [header, ...rows].map((row) => `${row.join(',')}\r\n`).join(''),
    );
  });
}

function daysOf(visit: ApplicationVisit): Promise<MetricsDay[]> {
  const period = PERIODS.find((days) => String(days) === queryText(visit, 'days')) ?? USUAL_PERIOD;
  return visit.deps.activity.days(visit.application.id, period);
}
