import type { VNode } from 'preact';
import type { AccountPolicy } from '../../../accounts/deps.js';
import type { User } from '../../../store/users.js';
import {
  AccountHint,
  Button,
  Checkbox,
  EmailField,
  Form,
  NewPasswordField,
  Notice,
  PasswordField,
} from '../../ui/forms.js';
import { CardPage, Heading, Link } from '../../ui/layout.js';
import { IconMark } from '../../ui/marks.js';
import { text } from '../../ui/text/index.js';
import type { EntryLinks } from './entry.js';

const words = text.links;

export function ForgotPage({ links, email, problem }: { links: EntryLinks; email?: string; problem?: string }): VNode {
  return (
    <CardPage
      title={words.forgotTitle}
      hasError={Boolean(problem)}
      footer={<Link to={links.signIn}>{words.backToSignIn}</Link>}
    >
      <Heading mark={<IconMark name="key" />} title={words.forgotTitle}>
        {words.forgotLead}
      </Heading>
      <Form action={links.forgot}>
        <EmailField value={email} problem={problem} autofocus />
        <Button>{words.sendLink}</Button>
      </Form>
    </CardPage>
  );
}

export function CheckMailPage({ links, lead }: { links: EntryLinks; lead: string }): VNode {
  return (
    <CardPage title={words.checkMail} footer={<Link to={links.signIn}>{words.backToSignIn}</Link>}>
      <Heading mark={<IconMark name="mail" />} title={words.checkMail}>
        {lead}
      </Heading>
      <p class="hint centered">{words.checkSpam}</p>
    </CardPage>
  );
}

interface ResetProps {
  action: string;
  user: User;
  policy: AccountPolicy;
  removeApps: boolean;
  problem: string | undefined;
}

export function ResetPage({ action, user, policy, removeApps, problem }: ResetProps): VNode {
  return (
    <CardPage title={words.resetTitle} hasError={Boolean(problem)}>
      <Heading mark={<IconMark name="key" />} title={words.resetTitle}>
        {words.resetLead(user.email)}
      </Heading>
      <Form action={action}>
        <AccountHint email={user.email} />
        <NewPasswordField policy={policy} label={text.fields.newPassword} problem={problem} autofocus />
        {user.emailVerified ? (
          <Checkbox name="remove_apps" label={words.removeApps} hint={words.removeAppsHint} checked={removeApps} />
        ) : (
          <Notice tone="info">{words.appsWillBeRemoved}</Notice>
        )}
        <Button>{words.savePassword}</Button>
      </Form>
    </CardPage>
  );
}

interface ConfirmProps {
  action: string;
  email: string;
  needsPassword: boolean;
  problem: string | undefined;
}

export function ConfirmAddressPage({ action, email, needsPassword, problem }: ConfirmProps): VNode {
  return (
    <CardPage
      title={words.confirmTitle}
      hasError={Boolean(problem)}
      footer={needsPassword && <Link to="/ap/forgot">{text.signIn.forgot}</Link>}
    >
      <Heading mark={<IconMark name="mail" />} title={words.confirmTitle}>
        {email}
      </Heading>
      <Form action={action}>
        <AccountHint email={email} />
        {needsPassword && (
          <PasswordField autocomplete="current-password" hint={words.confirmPasswordHint} problem={problem} autofocus />
        )}
        <Button>{words.confirm}</Button>
      </Form>
    </CardPage>
  );
}

export function DeadLinkPage(): VNode {
  return (
    <CardPage title={words.deadTitle}>
      <Heading mark={<IconMark name="alert" tone="danger" />} title={words.deadTitle}>
        {words.deadLead}
      </Heading>
      <div class="buttons">
        <Link to="/account" look="button primary">
          {text.signIn.title}
        </Link>
        <Link to="/ap/forgot" look="button secondary">
          {words.forgotTitle}
        </Link>
      </div>
    </CardPage>
  );
}

interface OutcomeProps {
  outcome: keyof typeof words.outcomes;
  next: string;
  /** Set when a login to this app is under way. */
  appName: string | undefined;
  site: { name: string; url: string } | undefined;
}

export function OutcomePage({ outcome, next, appName, site }: OutcomeProps): VNode {
  const { title, lead } = words.outcomes[outcome];
  return (
    <CardPage title={title}>
      <Heading mark={<IconMark name="check" tone="success" />} title={title}>
        {lead}
      </Heading>
      <Link to={next} look="button primary">
        {appName ? text.consent.acknowledgeTitle(appName) : text.consent.continue}
      </Link>
      {site && (
        <p class="aside">
          {appName && `${words.startedElsewhere} `}
          <a href={site.url}>{words.goToSite(site.name)}</a>
        </p>
      )}
    </CardPage>
  );
}
