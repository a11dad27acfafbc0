import type { ComponentChildren, VNode } from 'preact';
import { handleOf } from '../../../accounts/own-login.js';
import { assistantAt } from '../../../apps/assistants.js';
import { installedAppOf, kindOf } from '../../../apps/client-kinds.js';
import { isWebUrl } from '../../../apps/urls.js';
import { isOpenToImpostors, returnsLocally } from '../../../apps/verification.js';
import type { Destination } from '../../../oauth/authorize/destination.js';
import type { AuthorizationRequest } from '../../../oauth/authorize/request.js';
import type { ConsentItem } from '../../../oauth/consent.js';
import { emailKeyOf } from '../../../platform/email-address.js';
import { isLoopbackHost } from '../../../platform/loopback.js';
import type { User } from '../../../store/accounts/users.js';
import type { Application } from '../../../store/apps/applications.js';
import type { Api } from '../../../store/oauth/apis.js';
import type { Catalogue } from '../../../text/catalogue.js';
import { ConsentItems, makerOf, PrivacyLink } from '../../ui/consent-items.js';
import { usePage, useText } from '../../ui/context.js';
import { Button, Form, Notice } from '../../ui/forms.js';
import { Icon } from '../../ui/icons.js';
import { CardPage, Heading } from '../../ui/layout.js';
import { AccountCard, AppMark, IconMark } from '../../ui/marks.js';

interface QuestionProps {
  action: string;
  authorization: AuthorizationRequest;
  user: User;
  isVouchedFor: boolean;
}

interface FrameProps {
  action: string;
  application: Application;
  title: string;
  /** Who makes the app, unless set. */
  lead?: string;
  apis?: Api[];
  isVouchedFor: boolean;
  /** A device's login has none. */
  destination?: Destination;
  children: ComponentChildren;
}

/** The frame of every page that asks whether an app may have something. */
export function AppQuestion({
  action,
  application,
  title,
  lead,
  apis = [],
  isVouchedFor,
  destination,
  children,
}: FrameProps): VNode {
  const text = useText();
  const { brand } = usePage();
  const isMarked =
    application.verified && !(destination && isOpenToImpostors(destination.client.settings, destination.redirectUri));
  const warnsOfLocal = application.selfRegistered && destination && returnsLocally(destination.redirectUri);
  return (
    <CardPage title={title} footer={<PrivacyLink application={application} />}>
      <Heading mark={<AppMark application={application} />} title={title}>
        {lead ?? makerOf(text, application)}
      </Heading>
      {isMarked && (
        <p class="verified">
          <Icon name="check" />
          {text.consent.verifiedBy({ brand: brand.name })}
        </p>
      )}
      {application.consentNote && (
        <p class="app-note">
          <span class="quiet">{text.consent.saysApp({ app: application.name })}</span>{' '}
          <bdi>{application.consentNote}</bdi>
        </p>
      )}
      {(!isVouchedFor || warnsOfLocal) && (
        <Notice tone="warning">
          {!isVouchedFor && (
            <>
              <strong>{text.consent.notVerified}</strong> {text.consent.anyName}{' '}
            </>
          )}
          {warnsOfLocal && text.consent.returnsLocally}
        </Notice>
      )}
      {apis.length > 0 && (
        <p class="centered">
          <strong>{text.consent.forApis({ apis: text.format.list(apis.map(({ name }) => name)) })}</strong>
        </p>
      )}
      <Form action={action}>{children}</Form>
    </CardPage>
  );
}

export function NotAdmittedPage({
  action,
  application,
  user,
}: Pick<FrameProps, 'action' | 'application'> & { user: User }): VNode {
  const { consent } = useText();
  const title = consent.notAdmittedTitle({ app: application.name });
  return (
    <CardPage title={title}>
      <Heading mark={<IconMark name="alert" tone="danger" />} title={title}>
        {consent.notAdmittedLead}
      </Heading>
      <Form action={action}>
        <AccountCard user={user} />
        <div class="buttons">
          <Button name="decision" value="switch">
            {consent.switchAccount}
          </Button>
          <Button name="decision" value="deny" look="secondary">
            {consent.backTo({ app: application.name })}
          </Button>
        </div>
      </Form>
    </CardPage>
  );
}

function AssistantNotice({ redirectUri }: Destination): VNode | null {
  const text = useText();
  const assistant = assistantAt(redirectUri);
  return assistant ? <Notice tone="info">{text.consent.assistants[assistant]}</Notice> : null;
}

export function ConsentPage(props: QuestionProps & { items: ConsentItem[]; isUpdate: boolean }): VNode {
  const text = useText();
  const { action, authorization, user, items, isUpdate, isVouchedFor } = props;
  const { application } = authorization.client;
  const title = (isUpdate ? text.consent.titleForMore : text.consent.title)({ app: application.name });
  return (
    <AppQuestion
      action={action}
      application={application}
      title={title}
      apis={authorization.apis}
      isVouchedFor={isVouchedFor}
      destination={authorization}
    >
      <AssistantNotice {...authorization} />
      <ConsentItems items={items} user={user} isOpenId={authorization.openid !== undefined} />
      <p class="hint centered">{sayPlace(text.consent.returnsTo, authorization)}</p>
      <DecisionButtons allow={text.consent.allow} />
      <HintedAccount authorization={authorization} user={user} />
      <SignedInAs user={user} />
    </AppQuestion>
  );
}

export function AcknowledgePage({ action, authorization, user, isVouchedFor }: QuestionProps): VNode {
  const text = useText();
  const { application } = authorization.client;
  const title = text.consent.acknowledgeTitle({ app: application.name });
  return (
    <AppQuestion
      action={action}
      application={application}
      title={title}
      lead={text.consent.acknowledgeLead}
      isVouchedFor={isVouchedFor}
      destination={authorization}
      apis={authorization.apis}
    >
      <AssistantNotice {...authorization} />
      <AccountCard user={user} />
      <DecisionButtons allow={text.consent.continue} />
      <HintedAccount authorization={authorization} user={user} />
      <p class="aside">
        <SwitchAccountButton />
      </p>
    </AppQuestion>
  );
}

/** The account that the app expects, where another is signed in. The sign-in page then has its address filled in. */
function HintedAccount({
  authorization: { loginHint },
  user,
}: Pick<QuestionProps, 'authorization' | 'user'>): VNode | null {
  const text = useText();
  if (!loginHint || emailKeyOf(loginHint) === user.emailKey) return null;
  return (
    <Button name="decision" value="switch" look="secondary">
      {text.consent.signInAs({ email: loginHint })}
    </Button>
  );
}

export function DecisionButtons({ allow, deny }: { allow: string; deny?: string }): VNode {
  const text = useText();
  return (
    <div class="buttons">
      <Button name="decision" value="allow">
        {allow}
      </Button>
      <Button name="decision" value="deny" look="secondary">
        {deny ?? text.common.cancel}
      </Button>
    </div>
  );
}

export function SignedInAs({ user }: { user: User }): VNode {
  const text = useText();
  return (
    <p class="aside">
      {text.consent.signedInAs({ email: handleOf(user) })} <SwitchAccountButton />
    </p>
  );
}

function SwitchAccountButton(): VNode {
  const text = useText();
  return (
    <Button name="decision" value="switch" look="link">
      {text.consent.switchAccount}
    </Button>
  );
}

/** Where the answer goes, as a person can judge it: a host, or the id of an app on this phone. */
export function sayPlace(
  words: Catalogue['consent']['returnsTo'],
  { redirectUri, client: { settings } }: Destination,
): string {
  if (isWebUrl(redirectUri)) {
    const { host, hostname } = new URL(redirectUri);
    return (kindOf(settings).listensLocally && isLoopbackHost(hostname) ? words.computer : words.site)({ place: host });
  }
  const app = installedAppOf(settings);
  // Whoever registers a scheme chooses all that follows it, and could make that read like a site.
  if (settings.selfRegistered) return words.computer({ place: new URL(redirectUri).protocol });
  return app ? words.app({ place: app.id }) : words.site({ place: redirectUri });
}
