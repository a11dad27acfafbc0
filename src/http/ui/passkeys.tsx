import type { ComponentChildren, VNode } from 'preact';
import type { PasskeySignal } from '../../accounts/factors/passkeys.js';
import type { Passkey } from '../../store/accounts/passkeys.js';
import type { Catalogue } from '../../text/catalogue.js';
import { useText } from './context.js';
import { Button, Form } from './forms.js';
import { Icon } from './icons.js';
import { useAssetHref } from './layout.js';
import { SaveButtons } from './shell.js';

interface Props {
  ceremony: 'sign-in' | 'add';
  action: string;
  options: object;
  label: string;
  children?: ComponentChildren;
}

/** Hidden until its script has found that the browser can use passkeys. */
export function PasskeyForm({ ceremony, action, options, label, children }: Props): VNode {
  const text = useText();
  const { passkeyCancelled, passkeyExists } = text.factors;
  return (
    <div
      hidden
      data-passkey={ceremony}
      data-options={JSON.stringify(options)}
      data-cancelled={passkeyCancelled}
      data-exists={passkeyExists}
    >
      <Form action={action}>
        <input type="hidden" name="credential" />
        {children}
        <p class="problem" role="alert" />
        {ceremony === 'add' ? (
          <SaveButtons label={label} cancel="/account/security" />
        ) : (
          <Button look="secondary">
            <Icon name="key" />
            {label}
          </Button>
        )}
      </Form>
      <script defer src={useAssetHref('passkeys')} />
    </div>
  );
}

/** The page's script passes it on to the browser. */
export function Signal({ signal }: { signal: PasskeySignal | undefined }): VNode | null {
  return signal ? <div hidden data-signal={JSON.stringify(signal)} /> : null;
}

export function passkeyDetail(text: Catalogue, { createdAt, usedAt }: Passkey): string {
  const [words, added] = [text.factors.passkeyDetail, text.format.date(createdAt)];
  return usedAt === null ? words.unused({ added }) : words.used({ added, used: text.format.date(usedAt) });
}
