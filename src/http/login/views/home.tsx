import type { VNode } from 'preact';
import { handleOf } from '../../../accounts/own-login.js';
import type { User } from '../../../store/accounts/users.js';
import { usePage, useText } from '../../ui/context.js';
import { CardPage, Heading } from '../../ui/layout.js';
import { IconMark } from '../../ui/marks.js';
import { LinkRow, Rows } from '../../ui/shell.js';

export function HomePage({ user }: { user: User | undefined }): VNode {
  const text = useText();
  const title = text.common.loginWith({ brand: usePage().brand.name });
  const { lead, account, console, device } = text.home;
  return (
    <CardPage title={title} footer={user && text.consent.signedInAs({ email: handleOf(user) })}>
      <Heading title={title}>{lead}</Heading>
      <Rows framed>
        <LinkRow to="/account" mark={<IconMark name="person" />} title={text.account.title} detail={account} />
        <LinkRow to="/code" mark={<IconMark name="screen" />} title={text.device.title} detail={device} />
        <LinkRow to="/console" mark={<IconMark name="code" />} title={text.common.console} detail={console} />
      </Rows>
    </CardPage>
  );
}
