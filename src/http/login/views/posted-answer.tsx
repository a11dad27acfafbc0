import type { VNode } from 'preact';
import type { Destination } from '../../../oauth/authorize/destination.js';
import { useText } from '../../ui/context.js';
import { Button } from '../../ui/forms.js';
import { AnswerCard } from './answer-card.js';

interface Props {
  destination: Destination;
  message: Record<string, string>;
}

/** `response_mode=form_post`. The page's script sends the form at once, and the button is for when scripts are off. */
export function PostedAnswerPage({ destination, message }: Props): VNode {
  const text = useText();
  return (
    <AnswerCard destination={destination} lead={text.popup.postLead}>
      <AnswerForm id="posted-answer" destination={destination} message={message}>
        <Button>{text.consent.continue}</Button>
      </AnswerForm>
    </AnswerCard>
  );
}

/** Not the usual `Form`, whose token against cross-site posts must not go to the app. */
export function AnswerForm({ id, destination, message, children }: Props & { id?: string; children: VNode }): VNode {
  return (
    <form id={id} method="post" action={destination.redirectUri}>
      {Object.entries(message).map(([name, value]) => (
        <input key={name} type="hidden" name={name} value={value} />
      ))}
      {children}
    </form>
  );
}
