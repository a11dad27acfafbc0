import type { VNode } from 'preact';
import type { Destination } from '../../../oauth/authorize/destination.js';
import { useText } from '../../ui/context.js';
import { CardPage, Heading } from '../../ui/layout.js';
import { IconMark } from '../../ui/marks.js';
import { placeOf } from './consent.js';

export function NotRedirectedPage({
  destination,
  fields,
  url,
}: {
  destination: Destination;
  fields: Record<string, string>;
  url: string;
}): VNode {
  const text = useText();
  const { title, advice, goOn } = text.problems.notRedirected;
  return (
    <CardPage title={title} wide>
      <Heading mark={<IconMark name="alert" tone="danger" />} title={title}>
        {advice(destination.client.application.name)}
      </Heading>
      <a class="button secondary" href={url} rel="nofollow">
        {goOn(placeOf(text, destination))}
      </a>
      <section class="panel prose">
        <h2>{text.problems.noDestination.forDeveloper}</h2>
        <p>
          <code>{fields.error}</code>: {fields.error_description}
        </p>
      </section>
    </CardPage>
  );
}
