import type { VNode } from 'preact';
import { Link } from '../../ui/layout.js';
import { Section, type Shell, ShellPage } from '../../ui/shell.js';

export function RefusedPage({ shell, reason, back }: { shell: Shell; reason: string; back?: string }): VNode {
  return (
    <ShellPage shell={shell} section="admin" title="That is not allowed" narrow>
      <Section>
        <p>{reason}</p>
        <div class="actions">
          <Link to={back ?? '/account'} look="button secondary">
            {back ? 'Go back' : 'Go to Your Account'}
          </Link>
        </div>
      </Section>
    </ShellPage>
  );
}

export function WeakSignInPage({ shell, hasFactor }: { shell: Shell; hasFactor: boolean }): VNode {
  return (
    <ShellPage shell={shell} section="admin" title="These pages need a second factor" narrow>
      <Section>
        <p>
          They can change anyone's account, so one factor does not open them.{' '}
          {hasFactor
            ? 'Sign in again, with your passkey or with a code from your authenticator app.'
            : 'Add a passkey or an authenticator app to your account, and then sign in with it.'}
        </p>
        <div class="actions">
          {!hasFactor && (
            <Link to="/account/security" look="button primary">
              Add a second factor
            </Link>
          )}
          <Link to="/admin/sign-in" look={hasFactor ? 'button primary' : 'button secondary'}>
            Sign in again
          </Link>
        </div>
      </Section>
    </ShellPage>
  );
}
