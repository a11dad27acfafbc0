import type { VNode } from 'preact';
import type { AccountPolicy } from '../../../accounts/deps.js';
import type { PasskeySignal } from '../../../accounts/factors/passkeys.js';
import type { ProviderLink } from '../../../accounts/outside/identities.js';
import type { Passkey } from '../../../store/accounts/passkeys.js';
import type { Session } from '../../../store/accounts/sessions.js';
import { useText } from '../../ui/context.js';
import { NewPasswordField, PasswordField } from '../../ui/forms.js';
import { Link } from '../../ui/layout.js';
import { IconMark } from '../../ui/marks.js';
import { passkeyDetail, Signal } from '../../ui/passkeys.js';
import { Action, LinkRow, Row, Rows, Section, type Shell } from '../../ui/shell.js';
import { AccountForm, AccountTab } from './frame.js';
import { ProviderRows } from './linked-accounts.js';
import { AccountUrlLink } from './profile.js';

const SIGN_OUT = '/account/security/sign-out';

interface SecurityProps {
  shell: Shell;
  isOwnLogin: boolean;
  providerLinks: ProviderLink[];
  accountUrl: string | undefined;
  passkeys: Passkey[];
  signal: PasskeySignal | undefined;
  offersPasskeys: boolean;
  hasAuthenticator: boolean;
  browsers: (Session & { name: string; isCurrent: boolean })[];
}

export function SecurityPage({
  shell,
  isOwnLogin,
  providerLinks,
  accountUrl,
  passkeys,
  signal,
  offersPasskeys,
  hasAuthenticator,
  browsers,
}: SecurityProps): VNode {
  const text = useText();
  const words = text.account;
  const { factors } = text;
  const button = (to: string, label: string): VNode => (
    <Link to={to} look="button secondary">
      {label}
    </Link>
  );
  return (
    <AccountTab shell={shell} tab="security">
      {isOwnLogin ? (
        <Section
          title={text.fields.password}
          lead={words.passwordLead}
          action={button('/account/password', words.change)}
        />
      ) : (
        <Section
          title={words.signingIn}
          lead={words.keptElsewhereLead}
          action={<AccountUrlLink accountUrl={accountUrl} />}
        />
      )}
      {(offersPasskeys || passkeys.length > 0) && (
        <Section
          title={factors.passkeys}
          lead={factors.passkeysLead}
          action={offersPasskeys && button('/account/security/new-passkey', factors.addPasskey)}
        >
          {passkeys.length > 0 && (
            <Rows>
              {passkeys.map((passkey) => (
                <LinkRow
                  key={passkey.id}
                  to={`/account/security/passkey?id=${passkey.id}`}
                  mark={<IconMark name="key" />}
                  title={passkey.name}
                  detail={passkeyDetail(text, passkey)}
                />
              ))}
            </Rows>
          )}
        </Section>
      )}
      {providerLinks.length > 0 && (
        <Section title={text.outside.providers} lead={text.outside.providersLead}>
          <ProviderRows links={providerLinks} />
        </Section>
      )}
      <Section
        title={factors.authenticator}
        lead={hasAuthenticator ? factors.isOn : factors.authenticatorLead}
        action={button('/account/security/authenticator', hasAuthenticator ? factors.manage : factors.setUp)}
      />
      <Section
        title={words.browsers}
        lead={words.browsersLead}
        action={browsers.length > 1 && <Action action={SIGN_OUT} label={words.signOutOthers} />}
      >
        <Rows>
          {browsers.map(({ idHash, name, isCurrent, startedAt, address }) => (
            <Row
              key={idHash}
              mark={<IconMark name="screen" />}
              title={name}
              badge={isCurrent && words.thisBrowser}
              detail={words.browserDetail({ time: text.format.time(startedAt), address })}
            >
              {!isCurrent && (
                <Action action={SIGN_OUT} values={{ browser: idHash }} label={text.common.signOut} subject={name} />
              )}
            </Row>
          ))}
        </Rows>
      </Section>
      <Signal signal={signal} />
    </AccountTab>
  );
}

export function ChangePasswordPage({
  shell,
  policy,
  problems,
}: {
  shell: Shell;
  policy: AccountPolicy;
  problems: { current?: string; next?: string };
}): VNode {
  const text = useText();
  const words = text.account;
  const problem = (problems.current ?? problems.next) && text.common.checkFields;
  return (
    <AccountForm
      shell={shell}
      tab="security"
      title={words.changePassword}
      lead={words.passwordLead}
      action="/account/password"
      submit={text.links.savePassword}
      problem={problem}
    >
      <PasswordField label={words.currentPassword} autocomplete="current-password" problem={problems.current} />
      <NewPasswordField policy={policy} name="new_password" label={text.fields.newPassword} problem={problems.next} />
    </AccountForm>
  );
}
