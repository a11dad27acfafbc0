import type { VNode } from 'preact';
import type { Profile } from '../../../store/accounts/users.js';
import { usePage, useText } from '../../ui/context.js';
import { CardPage, Heading } from '../../ui/layout.js';
import { IconMark } from '../../ui/marks.js';
import { LinkRow, Rows } from '../../ui/shell.js';

export function HomePage({ user }: { user: Profile | undefined }): VNode {
  const text = useText();
  const title = text.common.loginWith(usePage().brand.name);
  const { lead, account, console, device } = text.home;
  return (
    <CardPage title={title} footer={user && text.consent.signedInAs(user.email)}>
      <Heading title={title}>{lead}</Heading>
      <Rows framed>
        <LinkRow to="/account" mark={<IconMark name="person" />} title={text.account.title} detail={account} />
        <LinkRow to="/code" mark={<IconMark name="screen" />} title={text.device.title} detail={device} />
        <LinkRow to="/console" mark={<IconMark name="code" />} title={text.console.title} detail={console} />
      </Rows>
    </CardPage>
  );
}
