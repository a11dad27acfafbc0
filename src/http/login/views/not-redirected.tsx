import type { VNode } from 'preact';
import type { Destination } from '../../../oauth/authorize/destination.js';
import { useText } from '../../ui/context.js';
import { Button } from '../../ui/forms.js';
import { CardPage, Heading } from '../../ui/layout.js';
import { IconMark } from '../../ui/marks.js';
import { ForDeveloper } from '../../web/views/problems.js';
import { sayPlace } from './consent.js';
import { AnswerForm } from './posted-answer.js';

export function NotRedirectedPage({
  destination,
  fields,
  way,
}: {
  destination: Destination;
  fields: Record<string, string>;
  /** The URL to go to, or the fields to post. */
  way: string | Record<string, string>;
}): VNode {
  const text = useText();
  const { title, advice, goOn } = text.problems.notRedirected;
  const label = sayPlace(goOn, destination);
  return (
    <CardPage title={title} wide>
      <Heading mark={<IconMark name="alert" tone="danger" />} title={title}>
        {advice({ app: destination.client.application.name })}
      </Heading>
      {typeof way === 'string' ? (
        <a class="button secondary" href={way} rel="nofollow">
          {label}
        </a>
      ) : (
        <AnswerForm destination={destination} message={way}>
          <Button look="secondary">{label}</Button>
        </AnswerForm>
      )}
      <ForDeveloper>
        <p>
          <code>{fields.error}</code>: {fields.error_description}
        </p>
      </ForDeveloper>
    </CardPage>
  );
}
