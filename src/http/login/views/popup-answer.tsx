import type { VNode } from 'preact';
import type { Destination } from '../../../oauth/authorize/destination.js';
import { useText } from '../../ui/context.js';
import { AnswerCard } from './answer-card.js';

/** The page's script posts the message to the opener, at the one origin that asked. The opener then closes it. */
export function PopupAnswerPage({
  destination,
  message,
}: {
  destination: Destination;
  message: Record<string, string>;
}): VNode {
  const text = useText();
  return (
    <AnswerCard destination={destination} lead={text.popup.lead}>
      <div id="popup-answer" hidden data-origin={destination.redirectUri} data-message={JSON.stringify(message)} />
    </AnswerCard>
  );
}
