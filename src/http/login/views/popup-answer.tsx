import type { VNode } from 'preact';
import type { Destination } from '../../../oauth/authorize/destination.js';
import { useText } from '../../ui/context.js';
import { CardPage, Heading } from '../../ui/layout.js';
import { AppMark } from '../../ui/marks.js';

/** The page's script posts the message to the opener, at the one origin that asked. The opener then closes it. */
export function PopupAnswerPage({
  destination,
  message,
}: {
  destination: Destination;
  message: Record<string, string>;
}): VNode {
  const text = useText();
  const { application } = destination.client;
  const title = text.popup.title(application.name);
  return (
    <CardPage title={title}>
      <Heading mark={<AppMark application={application} />} title={title}>
        {text.popup.lead}
      </Heading>
      <div id="popup-answer" hidden data-origin={destination.redirectUri} data-message={JSON.stringify(message)} />
    </CardPage>
  );
}
