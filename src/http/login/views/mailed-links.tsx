import type { VNode } from 'preact';
import type { AccountPolicy } from '../../../accounts/deps.js';
import type { PasswordUser } from '../../../accounts/own-login.js';
import type { Passkey } from '../../../store/accounts/passkeys.js';
import type { Catalogue } from '../../../text/catalogue.js';
import { useText } from '../../ui/context.js';
import {
  AccountHint,
  Button,
  Checkbox,
  CodeField,
  EmailField,
  Form,
  NewPasswordField,
  Notice,
  PasswordField,
} from '../../ui/forms.js';
import { CardPage, Heading, Link } from '../../ui/layout.js';
import { IconMark } from '../../ui/marks.js';
import { passkeyDetail } from '../../ui/passkeys.js';
import type { EntryLinks } from './entry.js';

export function ForgotPage({ links, email, problem }: { links: EntryLinks; email?: string; problem?: string }): VNode {
  const words = useText().links;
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
  const words = useText().links;
  return (
    <CardPage title={words.checkMail} footer={<Link to={links.signIn}>{words.backToSignIn}</Link>} isOneOff>
      <Heading mark={<IconMark name="mail" />} title={words.checkMail}>
        {lead}
      </Heading>
      <p class="hint centered">{words.checkSpam}</p>
    </CardPage>
  );
}

export interface ResetProblems {
  password?: string;
  code?: string;
}

interface ResetProps {
  action: string;
  user: PasswordUser;
  policy: AccountPolicy;
  needsCode: boolean;
  removeApps: boolean;
  problems: ResetProblems;
}

export function ResetPage({ action, user, policy, needsCode, removeApps, problems }: ResetProps): VNode {
  const text = useText();
  const words = text.links;
  return (
    <CardPage title={words.resetTitle} hasError={Boolean(problems.password ?? problems.code)}>
      <Heading mark={<IconMark name="key" />} title={words.resetTitle}>
        {words.resetLead({ email: user.email })}
      </Heading>
      <Form action={action}>
        <AccountHint email={user.email} />
        <NewPasswordField policy={policy} label={text.fields.newPassword} problem={problems.password} autofocus />
        {needsCode && <CodeField problem={problems.code} />}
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
  forgot: string;
  problem: string | undefined;
}

export function ConfirmAddressPage({ action, email, needsPassword, forgot, problem }: ConfirmProps): VNode {
  const text = useText();
  const words = text.links;
  return (
    <CardPage
      title={words.confirmTitle}
      hasError={Boolean(problem)}
      footer={needsPassword && <Link to={forgot}>{text.signIn.forgot}</Link>}
    >
      <Heading mark={<IconMark name="mail" />} title={words.confirmTitle}>
        <bdi>{email}</bdi>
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

interface OutcomeProps {
  outcome: keyof Catalogue['links']['outcomes'];
  next: string;
  passkeys: Passkey[];
  /** The names of those that are linked. */
  providers: string[];
  /** Set when a login to this app is under way. */
  appName: string | undefined;
  site: { name: string; url: string } | undefined;
}

export function OutcomePage({ outcome, next, passkeys, providers, appName, site }: OutcomeProps): VNode {
  const text = useText();
  const words = text.links;
  const { title, lead } = words.outcomes[outcome];
  return (
    <CardPage title={title}>
      <Heading mark={<IconMark name="check" tone="success" />} title={title}>
        {lead}
      </Heading>
      {passkeys.length > 0 && (
        <section class="panel prose">
          <h2>{text.factors.passkeys}</h2>
          <p>{text.factors.afterReset}</p>
          <ul>
            {passkeys.map((passkey) => (
              <li key={passkey.id}>
                <strong>
                  <bdi>{passkey.name}</bdi>
                </strong>
                <span class="hint">{passkeyDetail(text, passkey)}</span>
              </li>
            ))}
          </ul>
          <Link to="/account/security">{text.factors.reviewPasskeys}</Link>
        </section>
      )}
      {providers.length > 0 && (
        <section class="panel prose">
          <h2>{text.outside.providers}</h2>
          <p>{text.outside.afterReset}</p>
          <ul>
            {providers.map((name) => (
              <li key={name}>
                <bdi>{name}</bdi>
              </li>
            ))}
          </ul>
          <Link to="/account/security/providers">{text.outside.review}</Link>
        </section>
      )}
      <Link to={next} look="button primary">
        {appName ? text.consent.acknowledgeTitle({ app: appName }) : text.consent.continue}
      </Link>
      {site && (
        <p class="aside">
          {appName && `${words.startedElsewhere} `}
          <a href={site.url}>{words.goToSite({ app: site.name })}</a>
        </p>
      )}
    </CardPage>
  );
}
