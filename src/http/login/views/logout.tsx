import type { VNode } from 'preact';
import type { User } from '../../../store/accounts/users.js';
import { usePage, useText } from '../../ui/context.js';
import { Form } from '../../ui/forms.js';
import { CardPage, Heading } from '../../ui/layout.js';
import { AccountCard, IconMark } from '../../ui/marks.js';
import { DecisionButtons } from './consent.js';

export function LogoutPage({ action, user }: { action: string; user: User | undefined }): VNode {
  const text = useText();
  const words = text.logout;
  const title = words.title({ brand: usePage().brand.name });
  return (
    <CardPage title={title}>
      <Heading mark={<IconMark name="person" />} title={title}>
        {words.othersStay}
      </Heading>
      <Form action={action}>
        {user && <AccountCard user={user} />}
        <DecisionButtons allow={text.common.signOut} deny={words.stay} />
      </Form>
    </CardPage>
  );
}

export function SignedOutPage({ back }: { back: { name: string; url: string } | undefined }): VNode {
  const text = useText();
  const words = text.logout;
  return (
    <CardPage title={words.done}>
      <Heading mark={<IconMark name="check" tone="success" />} title={words.done}>
        {words.othersStay}
      </Heading>
      {back && (
        <a class="button secondary" href={back.url} rel="nofollow">
          {text.problems.notRedirected.goOn.site({ place: back.name })}
        </a>
      )}
    </CardPage>
  );
}
