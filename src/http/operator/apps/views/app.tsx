import type { VNode } from 'preact';
import { metricsToShow } from '../../../../access/activity.js';
import { isOperatorApi, logoutUrlsOf, originsOf, returnUrlsOf } from '../../../../apps/client-kinds.js';
import { type AppReport, DAYS_SHOWN, MOST_USERS_COUNTED } from '../../../../operator/review/finding-apps.js';
import type { Application } from '../../../../store/apps/applications.js';
import type { Client, ClientType } from '../../../../store/apps/clients.js';
import { Chart } from '../../../ui/chart.js';
import { useText } from '../../../ui/context.js';
import { Notice } from '../../../ui/forms.js';
import { Link } from '../../../ui/layout.js';
import { AppMark } from '../../../ui/marks.js';
import { ReviewFacts } from '../../../ui/review.js';
import { Action, Fact, Facts, Row, Rows, Section, type Shell } from '../../../ui/shell.js';
import { OperatorDetail } from '../../views/frame.js';
import { appPath, reviewPath } from '../paths.js';
import { Hosts, Limits, type RefusedField, Scopes, Trust } from './controls.js';
import { DetailFacts, ownerOf } from './details.js';

const CHANGED = 'Nothing was saved. The application changed while you were reading. Look at it again.';

const kindNames: Record<ClientType, string> = {
  web: 'Web',
  browser: 'Browser',
  native: 'Native',
  device: 'Device',
  android: 'Android',
  ios: 'iOS',
};

interface Props {
  shell: Shell;
  report: AppReport;
  refused?: RefusedField | 'changed';
}

export function AppPage({ shell, report, refused }: Props): VNode {
  const text = useText();
  const { application, review, clients, hosts, users } = report;
  const isAdmin = shell.user.adminRole === 'admin';
  const controls = { report, isAdmin };
  const deciding = isAdmin && review && !review.decision && (
    <Link to={reviewPath(application)} look="button primary">
      Decide
    </Link>
  );
  return (
    <OperatorDetail
      shell={shell}
      tab="apps"
      title={application.name}
      lead={ownerOf(application)}
      mark={<AppMark application={application} />}
      problem={refused === 'changed' ? CHANGED : refused && text.common.checkFields}
    >
      {application.suspended && (
        <Notice tone="warning">
          This application is suspended. Nobody can log in to it, and its tokens are refused.
        </Notice>
      )}
      <Section title="Application">
        <Facts>
          <DetailFacts dossier={report} />
          <Fact label="Connected users">{`${text.format.number(users)}${users < MOST_USERS_COUNTED ? '' : ' or more'}`}</Fact>
          <Fact label="Application ID">
            <code>{application.id}</code>
          </Fact>
          {application.seeded && <Fact label="Made by">Your seed file</Fact>}
        </Facts>
      </Section>
      {review && (
        <Section title="Latest request" action={deciding}>
          <Facts>
            <ReviewFacts review={review} />
          </Facts>
        </Section>
      )}
      <Trust {...controls} />
      <Scopes {...controls} />
      <Limits {...controls} refused={refused === 'changed' ? undefined : refused} />
      <Section title="Clients">
        {clients.length === 0 ? (
          <p class="empty">It has none, so nobody can log in to it.</p>
        ) : (
          <Rows>
            {clients.map((client) => (
              <ClientRow key={client.ref} client={client} />
            ))}
          </Rows>
        )}
      </Section>
      <Figures report={report} />
      {hosts.length > 0 && <Hosts {...controls} />}
      {isAdmin && <Endings application={application} />}
    </OperatorDetail>
  );
}

function ClientRow({ client: { id, settings } }: { client: Client }): VNode {
  const urls = new Set([...returnUrlsOf(settings), ...originsOf(settings), ...logoutUrlsOf(settings)]);
  return (
    <Row
      title={id}
      badge={isOperatorApi(settings) ? 'Your own API' : kindNames[settings.type]}
      detail={urls.size > 0 && [...urls].map((url) => <p key={url}>{url}</p>)}
    />
  );
}

function Figures({ report: { application, days } }: { report: AppReport }): VNode {
  const { metrics } = useText().console;
  const shown = metricsToShow(application, days);
  const isQuiet = shown.every((metric) => days.every((day) => day[metric] === 0));
  return (
    <Section title={`The last ${DAYS_SHOWN} days`}>
      {isQuiet ? (
        <p class="empty">Nobody has signed in to it.</p>
      ) : (
        <div class="charts">
          {shown.map((metric) => (
            <Chart
              key={metric}
              label={metrics[metric]}
              days={days.map((day) => ({ date: day.date, count: day[metric] }))}
            />
          ))}
        </div>
      )}
    </Section>
  );
}

function Endings({ application }: { application: Application }): VNode {
  const path = appPath(application);
  const { deleteApplicationLead } = useText().console;
  return (
    <Section title="Suspend or delete">
      <Rows>
        {application.suspended ? (
          <Row title="Resume this application" detail="Its logins and its tokens work again.">
            <Action action={`${path}/resume`} label="Resume" />
          </Row>
        ) : (
          <Row
            title="Suspend this application"
            detail="Its logins and tokens are refused until you resume it. Nothing is lost."
          >
            <Action action={`${path}/suspend`} label="Suspend" subject="this application" />
          </Row>
        )}
        <Row title="Delete this application" detail={deleteApplicationLead}>
          <Link to={`${path}/delete`} look="button danger">
            Delete
          </Link>
        </Row>
      </Rows>
    </Section>
  );
}
