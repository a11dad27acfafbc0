import type { VNode } from 'preact';
import type { User } from '../../../store/accounts/users.js';
import { useText } from '../../ui/context.js';
import { Button, Form } from '../../ui/forms.js';
import { CardPage, Heading, Link } from '../../ui/layout.js';
import { AccountCard, IconMark } from '../../ui/marks.js';
import type { EntryLinks } from './entry.js';

interface ProblemProps {
  title: string;
  advice: string;
  /** Undefined once nothing is known of where the person was headed. */
  retry: string | undefined;
  needsAnother: boolean;
  links: EntryLinks | undefined;
  requestId: string | undefined;
}

export function OutsideProblemPage({ title, advice, retry, needsAnother, links, requestId }: ProblemProps): VNode {
  const text = useText();
  const retryLabel = needsAnother ? text.consent.switchAccount : text.common.tryAgain;
  return (
    <CardPage title={title} footer={requestId && text.problems.requestId({ id: requestId })}>
      <Heading mark={<IconMark name="alert" tone="danger" />} title={title}>
        {advice}
      </Heading>
      <Link to={retry ?? '/'} look="button primary">
        {retry ? retryLabel : text.outside.goHome}
      </Link>
      {links?.application && (
        <p class="aside">
          <Link to={links.cancel}>{text.signIn.cancel({ app: links.application.name })}</Link>
        </p>
      )}
    </CardPage>
  );
}

export function SignInLinkPage({ action, user }: { action: string; user: User }): VNode {
  const text = useText();
  return (
    <CardPage title={text.signIn.title}>
      <Heading mark={<IconMark name="key" />} title={text.signIn.title}>
        {text.outside.linkLead}
      </Heading>
      <Form action={action}>
        <AccountCard user={user} />
        <Button>{text.signIn.submit}</Button>
      </Form>
    </CardPage>
  );
}
