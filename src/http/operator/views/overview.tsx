import type { VNode } from 'preact';
import { MOST_NEW_USERS, OVERVIEW_DAYS, type Overview } from '../../../operator/support/overview.js';
import { Chart } from '../../ui/chart.js';
import { useText } from '../../ui/context.js';
import { Button, EmailField, Form, Notice } from '../../ui/forms.js';
import { AppMark, IconMark } from '../../ui/marks.js';
import { LinkRow, Row, Rows, Section, type Shell } from '../../ui/shell.js';
import { OperatorTab } from './frame.js';

export interface Concern {
  title: string;
  detail: string;
  /** The page that mends it. */
  to?: string;
}

interface Props {
  shell: Shell;
  overview: Overview;
  concerns: Concern[];
  testMail: { typed: string; problem: string } | undefined;
}

export function OverviewPage({ shell, overview: { days, busiest }, concerns, testMail }: Props): VNode {
  const { number } = useText().format;
  const mark = <IconMark name="alert" />;
  return (
    <OperatorTab shell={shell} tab="overview" problem={testMail && `The test mail was not sent. ${testMail.problem}`}>
      {concerns.length === 0 ? (
        <Notice tone="info">Nothing needs your attention.</Notice>
      ) : (
        <Section title="Needs attention">
          <Rows>
            {concerns.map(({ to, ...words }) =>
              to ? (
                <LinkRow key={words.detail} to={to} mark={mark} {...words} />
              ) : (
                <Row key={words.detail} mark={mark} {...words} />
              ),
            )}
          </Rows>
        </Section>
      )}
      <Section title={`The last ${OVERVIEW_DAYS} days`}>
        <div class="charts even">
          <Chart label="Sign-ins to apps" days={days.map(({ date, signIns }) => ({ date, count: signIns }))} />
          <Chart label="New users" days={days.map(({ date, newUsers }) => ({ date, count: newUsers }))} />
        </div>
        {days.some(({ newUsers }) => newUsers >= MOST_NEW_USERS) && (
          <p class="hint">A day's new users are counted only as far as {number(MOST_NEW_USERS)}, so there were more.</p>
        )}
      </Section>
      <Section title="Busiest apps" lead={`By sign-ins in those days.`}>
        {busiest.length === 0 ? (
          <p class="empty">Nobody has signed in to an app yet.</p>
        ) : (
          <Rows>
            {busiest.map(({ application, signIns }) => (
              <LinkRow
                key={application.id}
                to={`/admin/apps/${application.id}`}
                mark={<AppMark application={application} />}
                title={application.name}
                badge={number(signIns)}
                detail={<meter aria-hidden="true" value={signIns} max={busiest[0]?.signIns} />}
              />
            ))}
          </Rows>
        )}
      </Section>
      {shell.user.adminRole === 'admin' && (
        <Section title="Test mail" lead="It goes the way that reset links go, and a failure shows its cause here.">
          <Form action="/admin/test-mail">
            <EmailField label="Send it to" autocomplete="email" value={testMail?.typed ?? shell.user.email ?? ''} />
            <div class="actions">
              <Button look="secondary">Send a test mail</Button>
            </div>
          </Form>
        </Section>
      )}
    </OperatorTab>
  );
}
