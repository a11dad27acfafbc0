import type { ComponentChildren, VNode } from 'preact';
import { groupsIn, isAdmitted } from '../../../../accounts/groups.js';
import { handleOf } from '../../../../accounts/own-login.js';
import type { UserReport } from '../../../../operator/support/helping.js';
import type { Session } from '../../../../store/accounts/sessions.js';
import { ownNameOf } from '../../../../text/tags.js';
import { useText } from '../../../ui/context.js';
import { Link } from '../../../ui/layout.js';
import { AppMark, Avatar, IconMark } from '../../../ui/marks.js';
import { Action, Fact, Facts, Row, Rows, Section, type Shell } from '../../../ui/shell.js';
import { EventList } from '../../audit/view.js';
import { OperatorDetail } from '../../views/frame.js';
import { Standing, WaysIn } from './getting-in.js';
import { userPath } from './paths.js';
import { roleNames } from './role.js';

interface Props {
  shell: Shell;
  report: UserReport;
  browsers: (Session & { name: string })[];
}

export function UserPage({ shell, report, browsers }: Props): VNode {
  const text = useText();
  const { user, apps, events } = report;
  const path = userPath(user);
  const isAdmin = shell.user.adminRole === 'admin';
  const mayChange = isAdmin || user.adminRole === null;
  const button = (to: string, label: ComponentChildren, look: string = 'secondary'): VNode => (
    <Link to={`${path}/${to}`} look={`button ${look}`}>
      {label}
    </Link>
  );
  return (
    <OperatorDetail
      shell={shell}
      tab="users"
      title={user.name ?? handleOf(user)}
      lead={(user.name && user.email) || undefined}
      mark={<Avatar user={user} />}
    >
      <Standing report={report} mayChange={mayChange} />
      <WaysIn report={report} mayChange={mayChange} />
      <Section
        title="Browsers"
        lead={browsers.length === 0 ? 'None is signed in.' : undefined}
        action={mayChange && <Action action={`${path}/sign-out`} label="Sign out everywhere" />}
      >
        {browsers.length > 0 && (
          <Rows>
            {browsers.map(({ idHash, name, startedAt, address }) => (
              <Row
                key={idHash}
                mark={<IconMark name="screen" />}
                title={name}
                detail={text.account.browserDetail({ time: text.format.time(startedAt), address })}
              />
            ))}
          </Rows>
        )}
      </Section>
      <Section title="Connected apps" lead={apps.length === 0 ? 'They have allowed none.' : undefined}>
        {apps.length > 0 && (
          <Rows>
            {apps.map(({ application, scopes, since, userId }) => (
              <Row
                key={application.id}
                mark={<AppMark application={application} />}
                title={application.name}
                badge={
                  application.suspended
                    ? 'Suspended'
                    : !isAdmitted(application.allowedGroups, user.claims) && 'Not in its groups'
                }
                detail={
                  <>
                    <p>
                      Since {text.format.date(since)} · {scopes.join(', ')}
                    </p>
                    <p>
                      It knows them as <code>{userId}</code>
                    </p>
                  </>
                }
              >
                {mayChange &&
                  button(
                    `remove-app/${application.id}`,
                    <>
                      Remove<span class="unseen"> {application.name}</span>
                    </>,
                  )}
              </Row>
            ))}
          </Rows>
        )}
      </Section>
      <Section title="Account" action={isAdmin && button('role', 'Change role')}>
        <AccountFacts report={report} />
      </Section>
      <Section
        title="Recent events"
        lead={events.length === 0 ? 'None is on record.' : undefined}
        action={
          <Link to={`/admin/audit?user=${user.id}`} look="button secondary">
            See all
          </Link>
        }
      >
        {events.length > 0 && <EventList events={events} aboutOneUser />}
      </Section>
      {mayChange && (
        <Section
          title="Disable or delete"
          lead="A disabled account cannot sign in and its apps are refused, until you enable it."
        >
          <div class="actions">
            {!user.disabled && <Action action={`${path}/disable`} label="Disable" look="danger" />}
            {button('delete', 'Delete', 'danger')}
          </div>
        </Section>
      )}
    </OperatorDetail>
  );
}

function AccountFacts({ report: { user, companies } }: { report: UserReport }): VNode {
  const { format } = useText();
  const groups = groupsIn(user.claims);
  return (
    <Facts>
      <Fact label="Address">
        {user.email && (
          <>
            <bdi>{user.email}</bdi> <span class="badge">{user.emailVerified ? 'Confirmed' : 'Not confirmed'}</span>
          </>
        )}
      </Fact>
      <Fact label="Account id">
        <code>{user.accountId}</code>
      </Fact>
      {user.username && <Fact label="Username">{user.username}</Fact>}
      {groups.length > 0 && <Fact label="Groups">{groups.join(', ')}</Fact>}
      {companies.length > 0 && <Fact label="Member of">{companies.map(({ name }) => name).join(', ')}</Fact>}
      <Fact label="Role">{user.adminRole && roleNames[user.adminRole]}</Fact>
      <Fact label="Made">{format.time(user.createdAt)}</Fact>
      {user.termsAcceptedAt !== null && <Fact label="Terms accepted">{format.time(user.termsAcceptedAt)}</Fact>}
      {user.language && <Fact label="Language">{ownNameOf(user.language)}</Fact>}
    </Facts>
  );
}
