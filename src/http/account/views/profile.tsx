import type { VNode } from 'preact';
import type { PasswordUser } from '../../../accounts/own-login.js';
import type { ProfileProblems } from '../../../accounts/profile.js';
import { useText } from '../../ui/context.js';
import { fieldProblemsOf } from '../../ui/field-problems.js';
import { Button, EmailField, Form, NameField, PasswordField, PostalCodeField } from '../../ui/forms.js';
import { Link } from '../../ui/layout.js';
import { Action, Fact, Facts, Row, Rows, Section, type Shell } from '../../ui/shell.js';
import { AccountForm, AccountTab, AccountTask } from './frame.js';

export function ProfilePage({
  shell,
  user,
  problems,
  problem,
}: {
  shell: Shell;
  user: PasswordUser;
  problems?: ProfileProblems;
  problem?: string;
}): VNode {
  const text = useText();
  const words = text.account;
  const messages = fieldProblemsOf(text);
  return (
    <AccountTab shell={shell} tab="profile" problem={problem}>
      <Section title={words.details} lead={words.detailsLead}>
        <Form action="/account">
          <div class="pair">
            <NameField value={user.name ?? ''} problem={problems?.name && messages[problems.name]} />
            <PostalCodeField
              value={user.postalCode ?? ''}
              problem={problems?.postalCode && messages[problems.postalCode]}
            />
          </div>
          <div class="actions">
            <Button>{text.common.save}</Button>
          </div>
        </Form>
      </Section>
      <Section title={words.email}>
        <Rows>
          <Row
            title={user.email}
            badge={user.emailVerified ? words.confirmed : words.unconfirmed}
            detail={!user.emailVerified && words.unconfirmedLead}
          >
            {!user.emailVerified && <Action action="/account/verify" label={words.resend} />}
            <Link to="/account/email" look="button secondary">
              {words.change}
            </Link>
          </Row>
        </Rows>
      </Section>
      <DataSection />
    </AccountTab>
  );
}

function DataSection(): VNode {
  const words = useText().account;
  return (
    <Section title={words.data}>
      <Rows>
        <Row title={words.downloadTitle} detail={words.downloadLead}>
          <Link to="/account/data" look="button secondary">
            {words.download}
          </Link>
        </Row>
        <Row title={words.delete} detail={words.deleteLead}>
          <Link to="/account/delete" look="button danger">
            {words.deleteShort}
          </Link>
        </Row>
      </Rows>
    </Section>
  );
}

export function AccountUrlLink({ accountUrl }: { accountUrl: string | undefined }): VNode | null {
  const words = useText().account;
  return accountUrl ? (
    <a class="button secondary" href={accountUrl}>
      {words.goToSettings}
    </a>
  ) : null;
}

/** For an account that signs in elsewhere. */
export function KeptProfilePage({ shell, accountUrl }: { shell: Shell; accountUrl: string | undefined }): VNode {
  const text = useText();
  const { name, email, postalCode } = shell.user;
  return (
    <AccountTab shell={shell} tab="profile">
      <Section
        title={text.account.details}
        lead={`${text.account.detailsLead} ${text.account.keptElsewhere}`}
        action={<AccountUrlLink accountUrl={accountUrl} />}
      >
        <Facts>
          <Fact label={text.fields.name}>{name && <bdi>{name}</bdi>}</Fact>
          <Fact label={text.fields.email}>{email && <bdi>{email}</bdi>}</Fact>
          <Fact label={text.fields.postalCode}>{postalCode && <bdi>{postalCode}</bdi>}</Fact>
        </Facts>
      </Section>
      <DataSection />
    </AccountTab>
  );
}

export function KeptElsewherePage({ shell, accountUrl }: { shell: Shell; accountUrl: string | undefined }): VNode {
  const words = useText().account;
  return (
    <AccountTask shell={shell} tab="profile" title={words.keptElsewhereTitle}>
      <p>{words.keptElsewhereLead}</p>
      {accountUrl && (
        <div class="actions">
          <AccountUrlLink accountUrl={accountUrl} />
        </div>
      )}
    </AccountTask>
  );
}

export function ChangeEmailPage({
  shell,
  email,
  problems,
}: {
  shell: Shell;
  email: string;
  problems: { email?: string; password?: string };
}): VNode {
  const text = useText();
  const words = text.account;
  const problem = (problems.email ?? problems.password) && text.common.checkFields;
  return (
    <AccountForm
      shell={shell}
      tab="profile"
      title={words.changeEmail}
      lead={words.changeEmailLead}
      action="/account/email"
      submit={text.links.sendLink}
      problem={problem}
    >
      <EmailField label={words.newEmail} autocomplete="email" value={email} problem={problems.email} />
      <PasswordField autocomplete="current-password" problem={problems.password} />
    </AccountForm>
  );
}
