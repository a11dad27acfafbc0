import type { VNode } from 'preact';
import type { AppQuery } from '../../../../operator/review/finding-apps.js';
import type { Page } from '../../../../operator/review/paging.js';
import type { AppFilter, ListedApplication } from '../../../../store/apps/app-search.js';
import { usePage, useText } from '../../../ui/context.js';
import { Button, Field } from '../../../ui/forms.js';
import { AppMark } from '../../../ui/marks.js';
import { Action, LinkRow, Places, Row, Rows, Section, type Shell } from '../../../ui/shell.js';
import { NextPage, OperatorTab } from '../../views/frame.js';
import { APPS, appPath, HOSTS, listPath } from '../paths.js';
import { OneField, type RefusedField } from './controls.js';

const HOSTS_SHOWN = 3;

const filters: Record<AppFilter, string> = {
  all: 'All',
  ordinary: 'By companies',
  'self-registered': 'Self-registered',
  verified: 'Verified',
  suspended: 'Suspended',
};

export function filterNamed(name: string): AppFilter {
  return Object.hasOwn(filters, name) ? (name as AppFilter) : 'all';
}

interface Props {
  shell: Shell;
  query: AppQuery;
  page: Page<ListedApplication>;
  suspendedHosts: { host: string; suspendedAt: number }[];
  letsAppsRegister: boolean;
  refused?: RefusedField;
}

export function AppsPage(props: Props): VNode {
  const { shell, query, page, suspendedHosts, letsAppsRegister, refused } = props;
  const { search, filter } = query;
  const { checkFields } = useText().common;
  const places = Object.entries(filters).map(([show, label]) => ({
    to: listPath(APPS, { search, show }),
    label,
    isCurrent: show === filter,
  }));
  return (
    <OperatorTab shell={shell} tab="apps" problem={refused && checkFields}>
      <Section>
        <search>
          <form method="get" action={usePage().href(APPS)} class="search" novalidate>
            <Field
              name="search"
              type="search"
              label="Find an application"
              placeholder="Name, company, host or id"
              value={search}
              dir="auto"
              autocomplete="off"
              autocapitalize="none"
              spellcheck={false}
            />
            <input type="hidden" name="show" value={filter} />
            <Button>Search</Button>
          </form>
        </search>
        <Places label="Filter" look="sections" places={places} />
      </Section>
      <Section title={search ? 'Matches, newest first' : 'Newest applications'}>
        {page.items.length > 0 ? (
          <Rows>
            {page.items.map((application) => (
              <AppRow key={application.id} application={application} />
            ))}
          </Rows>
        ) : (
          <p class="empty">
            {search || filter !== 'all'
              ? 'No application matches. Try fewer letters, or another filter.'
              : 'There are none. Developers register theirs in the App Console.'}
          </p>
        )}
        <NextPage
          to={page.next && listPath(APPS, { search, show: filter, cursor: page.next })}
          label="Older applications"
        />
      </Section>
      {(letsAppsRegister || suspendedHosts.length > 0 || refused) && <SuspendedHosts {...props} />}
    </OperatorTab>
  );
}

function AppRow({ application }: { application: ListedApplication }): VNode {
  const { date } = useText().format;
  const { suspended, verified, firstParty, selfRegistered, hosts, companyName } = application;
  const owner = selfRegistered ? ['Self-registered', ...hosts.slice(0, HOSTS_SHOWN)].join(' · ') : companyName;
  return (
    <LinkRow
      to={appPath(application)}
      mark={<AppMark application={application} />}
      title={application.name}
      badge={suspended ? 'Suspended' : verified ? 'Verified' : firstParty && 'First party'}
      detail={
        <>
          <bdi>{owner}</bdi> · since {date(application.createdAt)}
        </>
      }
    />
  );
}

function SuspendedHosts({ shell, suspendedHosts, refused }: Props): VNode {
  const { date } = useText().format;
  const isAdmin = shell.user.adminRole === 'admin';
  return (
    <Section
      title="Suspended hosts"
      lead="No application can register itself from these or their subdomains, or return there."
    >
      {suspendedHosts.length === 0 ? (
        <p class="empty">No host is suspended.</p>
      ) : (
        <Rows>
          {suspendedHosts.map(({ host, suspendedAt }) => (
            <Row key={host} title={host} detail={`Since ${date(suspendedAt)}`}>
              {isAdmin && <Action action={`${HOSTS}/resume`} values={{ host }} label="Let in again" subject={host} />}
            </Row>
          ))}
        </Rows>
      )}
      {isAdmin && (
        <OneField
          action={`${HOSTS}/suspend`}
          name="host"
          label="Host"
          placeholder="agent.example.com"
          submit="Suspend host"
          refused={refused}
        />
      )}
    </Section>
  );
}
