import type { VNode } from 'preact';
import type { Provider } from '../../../accounts/deps.js';
import type { PasskeySignal } from '../../../accounts/factors/passkeys.js';
import { usePage, useText } from '../../ui/context.js';
import { Button, EmailField, Form, PasswordField } from '../../ui/forms.js';
import { Link } from '../../ui/layout.js';
import { PasskeyForm, Signal } from '../../ui/passkeys.js';
import { type EntryLinks, EntryPage, RememberBox } from './entry.js';
import { UserPicker } from './user-picker.js';

interface SignInProps {
  links: EntryLinks;
  /** Undefined where browsers would refuse passkeys. */
  passkeyOptions: object | undefined;
  providers: Pick<Provider, 'id' | 'name'>[];
  hasPasswordForm: boolean;
  email: string;
  remember: boolean;
  problem?: string;
  signal?: PasskeySignal;
}

export function SignInPage({
  links,
  passkeyOptions,
  providers,
  hasPasswordForm,
  email,
  remember,
  problem,
  signal,
}: SignInProps): VNode {
  const text = useText();
  const { brand } = usePage();
  const providerButtons = providers.length > 0 && (
    <div class={hasPasswordForm ? 'other-ways' : undefined}>
      <Form action={links.signIn}>
        <div class="buttons">
          {providers.map(({ id, name }) => (
            <Button key={id} look="secondary" name="provider" value={id}>
              {text.outside.continueWith({ provider: name })}
            </Button>
          ))}
        </div>
      </Form>
    </div>
  );
  if (!hasPasswordForm)
    return (
      <EntryPage title={text.signIn.title} links={links} problem={problem}>
        {providerButtons}
      </EntryPage>
    );
  const described = problem && 'form-problem';
  return (
    <EntryPage title={text.signIn.title} links={links} problem={problem}>
      <Signal signal={signal} />
      <UserPicker action={links.pick} />
      <Form action={links.signIn}>
        <EmailField
          autocomplete={passkeyOptions ? 'username webauthn' : 'username'}
          value={email}
          autofocus={!email}
          aria-describedby={described}
        />
        <PasswordField autocomplete="current-password" autofocus={Boolean(email)} aria-describedby={described} />
        <RememberBox checked={remember} />
        <Button>{text.signIn.submit}</Button>
      </Form>
      {passkeyOptions && (
        <PasskeyForm ceremony="sign-in" action={links.passkey} options={passkeyOptions} label={text.factors.usePasskey}>
          <input type="hidden" name="keep" />
        </PasskeyForm>
      )}
      {providerButtons}
      <p class="aside">
        <Link to={links.forgot}>{text.signIn.forgot}</Link>
      </p>
      {links.signUp && (
        <p class="aside">
          {text.signIn.newHere({ brand: brand.name })} <Link to={links.signUp}>{text.signIn.createAccount}</Link>
        </p>
      )}
    </EntryPage>
  );
}
