import type { VNode } from 'preact';
import { handleOf } from '../../../../accounts/own-login.js';
import { type Found, USERS_PER_PAGE } from '../../../../operator/support/search.js';
import type { User } from '../../../../store/accounts/users.js';
import { usePage, useText } from '../../../ui/context.js';
import { Button, Field } from '../../../ui/forms.js';
import { Link } from '../../../ui/layout.js';
import { Avatar } from '../../../ui/marks.js';
import { LinkRow, Rows, Section, type Shell } from '../../../ui/shell.js';
import { NextPage, OperatorTab } from '../../views/frame.js';
import { userPath } from './paths.js';
import { roleNames } from './role.js';

interface Props {
  shell: Shell;
  search: string;
  found?: Found;
  newest?: { users: User[]; next?: string };
  admins?: User[];
}

export function UsersPage({ shell, search, found, newest, admins = [] }: Props): VNode {
  const importing = shell.user.adminRole === 'admin' && (
    <Link to="/admin/import" look="button secondary">
      Import a file
    </Link>
  );
  return (
    <OperatorTab shell={shell} tab="users">
      <Section>
        <search>
          <form method="get" action={usePage().href('/admin/users')} class="search" novalidate>
            <Field
              name="search"
              type="search"
              label="Find a user"
              placeholder="Address, name, username or id"
              value={search}
              dir="auto"
              autocomplete="off"
              autocapitalize="none"
              spellcheck={false}
            />
            <Button>Search</Button>
          </form>
        </search>
      </Section>
      {found && (
        <Section title={titleOf(found)} lead={found.byStartsOnly ? STARTS_ONLY : undefined}>
          {found.users.length > 0 ? (
            <UserRows users={found.users} />
          ) : (
            <p class="empty">Try fewer letters, or another address of theirs.</p>
          )}
        </Section>
      )}
      {newest && (
        <Section title="Newest users" action={importing}>
          {newest.users.length > 0 ? <UserRows users={newest.users} /> : <p class="empty">There are no more.</p>}
          <NextPage to={newest.next && `/admin/users?cursor=${newest.next}`} label="Older users" />
        </Section>
      )}
      {admins.length > 0 && (
        <Section title="Admins and support" lead="They can open these pages.">
          <UserRows users={admins} />
        </Section>
      )}
    </OperatorTab>
  );
}

const STARTS_ONLY =
  'With this many users, the search goes by how an address, a domain, a username, or a first or last name starts.';

function titleOf({ users: { length }, hasMore }: Found): string {
  if (hasMore) return `The first ${USERS_PER_PAGE} matches. Type more to narrow them down`;
  return length === 0 ? 'Nobody matches' : length === 1 ? '1 match' : `${length} matches`;
}

function UserRows({ users }: { users: User[] }): VNode {
  const { date } = useText().format;
  return (
    <Rows>
      {users.map((user) => (
        <LinkRow
          key={user.id}
          to={userPath(user)}
          mark={<Avatar user={user} />}
          title={user.name ?? handleOf(user)}
          badge={user.disabled ? 'Disabled' : user.adminRole !== null && roleNames[user.adminRole]}
          detail={
            <>
              <bdi>{user.email ?? user.accountId}</bdi> · since {date(user.createdAt)}
            </>
          }
        />
      ))}
    </Rows>
  );
}
