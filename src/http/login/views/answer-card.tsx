import type { VNode } from 'preact';
import type { Destination } from '../../../oauth/authorize/destination.js';
import { useText } from '../../ui/context.js';
import { CardPage, Heading } from '../../ui/layout.js';
import { AppMark } from '../../ui/marks.js';

interface Props {
  destination: Destination;
  lead: string;
  children: VNode;
}

/** What a user sees while a page hands a login's answer to the app. */
export function AnswerCard({ destination, lead, children }: Props): VNode {
  const { application } = destination.client;
  const title = useText().popup.title({ app: application.name });
  return (
    <CardPage title={title} isOneOff>
      <Heading mark={<AppMark application={application} />} title={title}>
        {lead}
      </Heading>
      {children}
    </CardPage>
  );
}
