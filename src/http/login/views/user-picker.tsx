import type { VNode } from 'preact';
import { usePage, useText } from '../../ui/context.js';
import { Form } from '../../ui/forms.js';

/** Empty, except on the test server. */
export function UserPicker({ action }: { action: string }): VNode | null {
  const text = useText();
  const { usersToPick } = usePage();
  if (!usersToPick?.length) return null;
  return (
    <Form action={action}>
      <fieldset class="picker">
        <legend>{text.signIn.pickUser}</legend>
        {usersToPick.map(({ name, email }) => (
          <button type="submit" class="account" name="user" value={email}>
            <strong>
              <bdi>{name}</bdi>
            </strong>{' '}
            <span>
              <bdi>{email}</bdi>
            </span>
          </button>
        ))}
      </fieldset>
    </Form>
  );
}
