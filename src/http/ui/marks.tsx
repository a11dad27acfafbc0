import type { VNode } from 'preact';
import { handleOf } from '../../accounts/own-login.js';
import type { User } from '../../store/accounts/users.js';
import type { Application } from '../../store/apps/applications.js';
import { usePage } from './context.js';
import { Icon, type IconName } from './icons.js';

function initialOf(name: string): string {
  return /[\p{L}\p{N}]/u.exec(name)?.[0]?.toUpperCase() ?? '•';
}

export function AppMark({ application }: { application: Application }): VNode {
  const { logo, id } = application;
  const { href } = usePage();
  if (logo)
    return (
      <img class="logo" src={href(`/logos/${id}?v=${logo.version}`)} width={logo.width} height={logo.height} alt="" />
    );
  return (
    <span class="mark" aria-hidden="true">
      {initialOf(application.name)}
    </span>
  );
}

export function IconMark({ name, tone }: { name: IconName; tone?: 'danger' | 'success' }): VNode {
  return (
    <span class={tone ? `mark round ${tone}` : 'mark round'}>
      <Icon name={name} />
    </span>
  );
}

export function Avatar({ user }: { user: User }): VNode {
  return (
    <span class="avatar" aria-hidden="true">
      {initialOf(user.name ?? handleOf(user))}
    </span>
  );
}

export function AccountCard({ user }: { user: User }): VNode {
  return (
    <div class="account">
      <Avatar user={user} />
      <div>
        <strong>
          <bdi>{user.name ?? handleOf(user)}</bdi>
        </strong>
        {user.name && user.email && <span>{user.email}</span>}
      </div>
    </div>
  );
}
