import type { VNode } from 'preact';
import { encode } from 'uqr';
import type { Enrolment } from '../../../accounts/factors/authenticator.js';
import type { Passkey } from '../../../store/accounts/passkeys.js';
import { useText } from '../../ui/context.js';
import { Button, CodeField, Field, Form, Notice } from '../../ui/forms.js';
import { Link } from '../../ui/layout.js';
import { PasskeyForm, passkeyDetail } from '../../ui/passkeys.js';
import { Action, Copyable, type Shell } from '../../ui/shell.js';
import { AccountForm, AccountTask } from './frame.js';

const SECURITY = '/account/security';

export function UnverifiedPage({ shell }: { shell: Shell }): VNode {
  const text = useText();
  const words = text.factors;
  return (
    <AccountTask shell={shell} tab="profile" title={text.links.confirmTitle}>
      <Notice tone="warning">{words.needsVerifiedAddress}</Notice>
    </AccountTask>
  );
}

export function AddPasskeyPage({
  shell,
  options,
  name,
  problem,
}: {
  shell: Shell;
  options: object;
  name: string;
  problem: string | undefined;
}): VNode {
  const words = useText().factors;
  return (
    <AccountTask shell={shell} tab="security" title={words.addPasskey} lead={words.passkeysLead} problem={problem}>
      <p data-without-passkeys>{words.withoutPasskeys}</p>
      <PasskeyForm ceremony="add" action={`${SECURITY}/new-passkey`} options={options} label={words.createPasskey}>
        <Field
          name="name"
          label={words.passkeyName}
          hint={words.passkeyNameHint}
          autocomplete="off"
          optional
          value={name}
        />
      </PasskeyForm>
    </AccountTask>
  );
}

export function PasskeyPage({ shell, passkey }: { shell: Shell; passkey: Passkey }): VNode {
  const text = useText();
  const words = text.factors;
  return (
    <AccountTask shell={shell} tab="security" title={passkey.name} lead={passkeyDetail(text, passkey)}>
      <Form action={`${SECURITY}/passkey?id=${passkey.id}`}>
        <Field name="name" label={words.passkeyName} autocomplete="off" value={passkey.name} />
        <div class="actions">
          <Button>{words.rename}</Button>
          <Button look="danger" name="remove" value="yes">
            {text.account.remove}
          </Button>
        </div>
      </Form>
    </AccountTask>
  );
}

/** Always dark on white, which is what scanners expect. */
function QrCode({ content }: { content: string }): VNode {
  const words = useText().factors;
  const { size, data } = encode(content, { ecc: 'M', border: 4 });
  const path = data.flatMap((row, y) => row.map((isDark, x) => (isDark ? `M${x} ${y}h1v1h-1z` : ''))).join('');
  return (
    <svg class="qr" viewBox={`0 0 ${size} ${size}`} role="img" aria-label={words.qrCode} shape-rendering="crispEdges">
      <rect width={size} height={size} fill="#fff" />
      <path d={path} fill="#000" />
    </svg>
  );
}

export function EnrolmentPage({
  shell,
  enrolment,
  problem,
}: {
  shell: Shell;
  enrolment: Enrolment;
  problem?: string;
}): VNode {
  const text = useText();
  const words = text.factors;
  return (
    <AccountForm
      shell={shell}
      tab="security"
      title={words.setUpTitle}
      lead={words.setUpLead}
      action={`${SECURITY}/authenticator`}
      submit={words.turnOn}
      problem={problem && text.common.checkFields}
    >
      <QrCode content={enrolment.uri} />
      <p class="hint">{words.byHand}</p>
      <Copyable>{enrolment.secret.replace(/(.{4})(?!$)/g, '$1 ')}</Copyable>
      <CodeField hint={undefined} inputmode="numeric" problem={problem} />
    </AccountForm>
  );
}

export function ManageAuthenticatorPage({ shell, left, mark }: { shell: Shell; left: number; mark: string }): VNode {
  const words = useText().factors;
  return (
    <AccountTask shell={shell} tab="security" title={words.authenticator} lead={words.authenticatorLead}>
      <p>{words.codesLeft({ count: left })}</p>
      <div class="actions">
        <Action action={`${SECURITY}/authenticator/codes`} values={{ mark }} label={words.newCodes} />
        <Action action={`${SECURITY}/authenticator/off`} label={words.turnOff} look="danger" />
      </div>
    </AccountTask>
  );
}

export function RecoveryCodesPage({ shell, codes }: { shell: Shell; codes: string[] }): VNode {
  const words = useText().factors;
  return (
    <AccountTask shell={shell} tab="security" title={words.recoveryTitle} lead={words.recoveryLead} isOneOff>
      <Copyable>{codes.join('\n')}</Copyable>
      <div class="actions">
        <Link to={SECURITY} look="button primary">
          {words.saved}
        </Link>
      </div>
    </AccountTask>
  );
}
