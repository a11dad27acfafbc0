import type { VNode } from 'preact';
import type { ConsentItem } from '../../../oauth/consent.js';
import type { User } from '../../../store/accounts/users.js';
import type { Application } from '../../../store/apps/applications.js';
import type { Api } from '../../../store/oauth/apis.js';
import type { PairStatus } from '../../../store/oauth/device-pairs.js';
import { say } from '../../../text/catalogue.js';
import { ConsentItems } from '../../ui/consent-items.js';
import { useText } from '../../ui/context.js';
import { Button, Field, Form, Notice } from '../../ui/forms.js';
import { CardPage, Heading, Link } from '../../ui/layout.js';
import { IconMark } from '../../ui/marks.js';
import { AppQuestion, DecisionButtons, SignedInAs } from './consent.js';

export function UserCodePage({ user, typed, problem }: { user: User; typed: string; problem?: string }): VNode {
  const text = useText();
  const { title, lead, checkLead, label } = text.device;
  return (
    <CardPage title={title} hasError={Boolean(problem)}>
      <Heading mark={<IconMark name="screen" />} title={title}>
        {typed && !problem ? checkLead : lead}
      </Heading>
      <Form action="/code">
        <Field
          name="user_code"
          label={label}
          class="user-code"
          dir="ltr"
          value={typed}
          problem={problem}
          autofocus={!typed || Boolean(problem)}
          autocomplete="off"
          autocapitalize="characters"
          autocorrect="off"
          spellcheck={false}
          enterkeyhint="go"
        />
        <Button>{text.consent.continue}</Button>
        <SignedInAs user={user} />
      </Form>
    </CardPage>
  );
}

interface ApprovalProps {
  action: string;
  application: Application;
  user: User;
  userCode: string;
  items: ConsentItem[];
  isOpenId: boolean;
  apis: Api[];
  isVouchedFor: boolean;
}

export function DeviceApprovalPage({
  action,
  application,
  user,
  userCode,
  items,
  isOpenId,
  apis,
  isVouchedFor,
}: ApprovalProps): VNode {
  const text = useText();
  const title = text.device.approveTitle({ app: application.name });
  return (
    <AppQuestion action={action} application={application} title={title} apis={apis} isVouchedFor={isVouchedFor}>
      <Notice tone="warning">
        <strong>{text.device.onlyIfShown({ code: userCode })}</strong> {text.device.warning}
      </Notice>
      <ConsentItems items={items} user={user} isOpenId={isOpenId} />
      <DecisionButtons allow={text.consent.allow} deny={text.device.deny} />
      <SignedInAs user={user} />
    </AppQuestion>
  );
}

export function DeviceOutcomePage({ status, application }: { status?: PairStatus; application?: Application }): VNode {
  const text = useText();
  const isAllowed = status === 'allowed' || status === 'spent';
  const { title, lead } = text.device.outcomes[isAllowed ? 'allowed' : status === 'denied' ? 'denied' : 'expired'];
  return (
    <CardPage title={title}>
      <Heading mark={isAllowed ? <IconMark name="check" tone="success" /> : <IconMark name="info" />} title={title}>
        {say(lead, { app: application?.name ?? '' })}
      </Heading>
      <Link to="/code" look="button secondary">
        {text.device.another}
      </Link>
    </CardPage>
  );
}
