import type { VNode } from 'preact';
import { MAX_FAILURES, type Metric, type MetricsDay, metricsToShow } from '../../../access/activity.js';
import { errorTable, isErrorCode } from '../../../oauth/error-table.js';
import type { ClientFunnel } from '../../../oauth/links/funnels.js';
import type { FailedRequest } from '../../../store/access/activity.js';
import type { Application } from '../../../store/apps/applications.js';
import { Chart } from '../../ui/chart.js';
import { useText } from '../../ui/context.js';
import { Notice } from '../../ui/forms.js';
import { Link } from '../../ui/layout.js';
import { Places, Row, Rows, Section, type Shell } from '../../ui/shell.js';
import { applicationPath } from '../paths.js';
import { ApplicationTab } from './frame.js';
import { Funnels } from './funnels.js';

export const PERIODS: readonly number[] = [7, 30, 90, 365];

interface Props {
  shell: Shell;
  application: Application;
  days: MetricsDay[];
  funnels: ClientFunnel[];
  failures: FailedRequest[];
}

export function MetricsPage({ shell, application, days, funnels, failures: noted }: Props): VNode {
  const text = useText();
  const words = text.console;
  const path = `${applicationPath(application.id)}/metrics`;
  const failures = noted.filter(({ isHint }) => !isHint);
  const hints = noted.filter(({ isHint }) => isHint);
  const metrics = metricsToShow(application, days);
  const periods = PERIODS.map((length) => ({
    to: `${path}?days=${length}`,
    label: words.periodChoice(length),
    isCurrent: length === days.length,
  }));
  return (
    <ApplicationTab shell={shell} application={application} tab="metrics">
      {application.rate !== null && (
        <Notice tone="info">{text.review.rateInForce(text.format.number(application.rate))}</Notice>
      )}
      <Section title={words.byDay} action={<Places label={words.period} look="sections" places={periods} />}>
        <div class="charts">
          {metrics.map((metric) => (
            <Chart
              key={metric}
              label={words.metrics[metric]}
              days={days.map((day) => ({ date: day.date, count: day[metric] }))}
            />
          ))}
        </div>
        <details>
          <summary>{words.table}</summary>
          <DayTable metrics={metrics} days={days} />
        </details>
        <p>
          <Link to={`${path}.csv?days=${days.length}`}>{words.downloadCsv}</Link>
        </p>
      </Section>
      <Funnels funnels={funnels} days={days.length} />
      <Section id="failures" title={words.failures} lead={words.failuresLead(MAX_FAILURES)}>
        {failures.length === 0 ? (
          <p class="empty">{words.noFailures}</p>
        ) : (
          <Rows>
            {failures.map((failure) => (
              <Row
                key={failure.requestId}
                title={failure.route}
                badge={failure.error}
                detail={<FailureDetail {...failure} />}
              />
            ))}
          </Rows>
        )}
      </Section>
      {hints.length > 0 && (
        <Section title={words.hints} lead={words.hintsLead}>
          <Rows>
            {hints.map((hint) => (
              <Row
                key={hint.requestId}
                title={words.hintTitle}
                badge={hint.route}
                detail={<FailureDetail {...hint} />}
              />
            ))}
          </Rows>
        </Section>
      )}
    </ApplicationTab>
  );
}

function DayTable({ metrics, days }: { metrics: readonly Metric[]; days: MetricsDay[] }): VNode {
  const text = useText();
  const words = text.console;
  return (
    <section class="scroller" tabindex={0} aria-label={words.byDay}>
      <table>
        <thead>
          <tr>
            <th scope="col">{words.date}</th>
            {metrics.map((metric) => (
              <th scope="col" key={metric}>
                {words.metrics[metric]}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {days.toReversed().map((day) => (
            <tr key={day.date}>
              <th scope="row">{day.date}</th>
              {metrics.map((metric) => (
                <td key={metric}>{text.format.number(day[metric])}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </section>
  );
}

function FailureDetail({ at, requestId, error, cause }: FailedRequest): VNode {
  const text = useText();
  const words = text.console;
  return (
    <>
      <p class="cause">{cause}</p>
      {isErrorCode(error) && (
        <p>
          {words.remedy} {errorTable[error].remedies.join(' ')}
        </p>
      )}
      <p>
        {text.format.time(at)} · {text.problems.requestId({ id: requestId })}
      </p>
    </>
  );
}
