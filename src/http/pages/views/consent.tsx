import type { VNode } from 'preact';
import type { Destination } from '../../../oauth/authorize/destination.js';
import type { AuthorizationRequest } from '../../../oauth/authorize/request.js';
import type { ConsentItem } from '../../../oauth/consent.js';
import type { Profile } from '../../../store/users.js';
import { Button, Form } from '../../ui/forms.js';
import { CardPage, Heading } from '../../ui/layout.js';
import { AccountCard, AppMark } from '../../ui/marks.js';
import { text } from '../../ui/text/index.js';
import { ConsentItems, PrivacyLink } from './consent-items.js';

interface QuestionProps {
  action: string;
  authorization: AuthorizationRequest;
  user: Profile;
}

export function ConsentPage(props: QuestionProps & { items: ConsentItem[]; isUpdate: boolean }): VNode {
  const { action, authorization, user, items, isUpdate } = props;
  const { application } = authorization.client;
  const title = (isUpdate ? text.consent.titleForMore : text.consent.title)(application.name);
  return (
    <CardPage title={title} footer={<PrivacyLink application={application} />}>
      <Heading mark={<AppMark application={application} />} title={title}>
        {text.consent.madeBy(application.companyName)}
      </Heading>
      <Form action={action}>
        <ConsentItems items={items} user={user} />
        <p class="hint centered">{text.consent.returnsTo(placeOf(authorization))}</p>
        <DecisionButtons allow={text.consent.allow} />
        <SignedInAs user={user} />
      </Form>
    </CardPage>
  );
}

export function AcknowledgePage({ action, authorization, user }: QuestionProps): VNode {
  const { application } = authorization.client;
  const title = text.consent.acknowledgeTitle(application.name);
  return (
    <CardPage title={title} footer={<PrivacyLink application={application} />}>
      <Heading mark={<AppMark application={application} />} title={title}>
        {text.consent.acknowledgeLead}
      </Heading>
      <Form action={action}>
        <AccountCard user={user} />
        <DecisionButtons allow={text.consent.continue} />
        <p class="aside">
          <SwitchAccountButton />
        </p>
      </Form>
    </CardPage>
  );
}

export function DecisionButtons({ allow, deny = text.common.cancel }: { allow: string; deny?: string }): VNode {
  return (
    <div class="buttons">
      <Button name="decision" value="allow">
        {allow}
      </Button>
      <Button name="decision" value="deny" look="secondary">
        {deny}
      </Button>
    </div>
  );
}

export function SignedInAs({ user }: { user: Profile }): VNode {
  return (
    <p class="aside">
      {text.consent.signedInAs(user.email)} <SwitchAccountButton />
    </p>
  );
}

function SwitchAccountButton(): VNode {
  return (
    <Button name="decision" value="switch" look="link">
      {text.consent.switchAccount}
    </Button>
  );
}

/** Where the answer goes, as a person can judge it: a host, or the id of an app on this phone. */
export function placeOf({ redirectUri, client: { settings } }: Destination): string {
  if (/^https?:/i.test(redirectUri)) return new URL(redirectUri).host;
  if (settings.type === 'android') return text.consent.appOnDevice(settings.packageName);
  return settings.type === 'ios' ? text.consent.appOnDevice(settings.bundleId) : redirectUri;
}
