import type { VNode } from 'preact';
import type { PasskeySignal } from '../../../accounts/factors/passkeys.js';
import { useText } from '../../ui/context.js';
import { Notice, PasswordField } from '../../ui/forms.js';
import { CardPage, Heading, Link } from '../../ui/layout.js';
import { IconMark } from '../../ui/marks.js';
import { Signal } from '../../ui/passkeys.js';
import type { Shell } from '../../ui/shell.js';
import { AccountForm, AccountTask } from './frame.js';

export function DownloadPage({ shell }: { shell: Shell }): VNode {
  const words = useText().account;
  return (
    <AccountTask shell={shell} tab="profile" title={words.downloadTitle}>
      <p>{words.downloadLead}</p>
      <div class="actions">
        <Link to="/account/data.json" look="button primary">
          {words.downloadNow}
        </Link>
      </div>
    </AccountTask>
  );
}

export function DeleteAccountPage({
  shell,
  needsPassword,
  problem,
  passwordProblem,
}: {
  shell: Shell;
  needsPassword: boolean;
  problem?: string;
  passwordProblem?: string;
}): VNode {
  const words = useText().account;
  return (
    <AccountForm
      shell={shell}
      tab="profile"
      title={words.delete}
      lead={words.deleteLead}
      action="/account/delete"
      submit={words.deleteSubmit}
      look="danger"
      problem={problem}
    >
      <Notice tone="warning">{words.deleteWarning}</Notice>
      {needsPassword ? (
        <PasswordField autocomplete="current-password" problem={passwordProblem} autofocus={Boolean(passwordProblem)} />
      ) : (
        <p>{words.deleteOnlyHere}</p>
      )}
    </AccountForm>
  );
}

export function AccountDeletedPage({ signal }: { signal: PasskeySignal | undefined }): VNode {
  const words = useText().account;
  const { title, lead } = words.deleted;
  return (
    <CardPage title={title} isOneOff>
      <Heading mark={<IconMark name="check" tone="success" />} title={title}>
        {lead}
      </Heading>
      <Signal signal={signal} />
    </CardPage>
  );
}
