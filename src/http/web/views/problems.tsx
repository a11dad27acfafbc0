import type { VNode } from 'preact';
import type { NoDestinationError } from '../../../oauth/authorize/destination.js';
import type { ErrorEntry } from '../../../oauth/error-table.js';
import { useText } from '../../ui/context.js';
import { CardPage, Heading, Link } from '../../ui/layout.js';
import { IconMark } from '../../ui/marks.js';

const MAX_SHOWN_LENGTH = 1100;

interface ProblemProps {
  title: string;
  advice: string;
  /** One of our own paths, where trying again may help. */
  retry?: string;
  requestId?: string;
}

export function ProblemPage({ title, advice, retry, requestId }: ProblemProps): VNode {
  const text = useText();
  return (
    <CardPage title={title} footer={requestId && text.problems.requestId(requestId)}>
      <Heading mark={<IconMark name="alert" tone="danger" />} title={title}>
        {advice}
      </Heading>
      {retry && (
        <Link to={retry} look="button primary">
          {text.common.tryAgain}
        </Link>
      )}
    </CardPage>
  );
}

export function OtherAddressPage({ publicUrl, path }: { publicUrl: string; path: string }): VNode {
  const text = useText();
  const { title, advice, goOn } = text.problems.otherAddress;
  return (
    <CardPage title={title}>
      <Heading mark={<IconMark name="alert" tone="danger" />} title={title}>
        {advice(publicUrl)}
      </Heading>
      <a class="button primary" href={publicUrl + path}>
        {goOn(new URL(publicUrl).host)}
      </a>
    </CardPage>
  );
}

export function NoDestinationPage({
  error,
  requestId,
  isLogout,
}: {
  error: NoDestinationError;
  isLogout: boolean;
  requestId: string;
}): VNode {
  const text = useText();
  const { forDeveloper, received, causes, differences } = text.problems.noDestination;
  const { title, advice } = isLogout ? text.problems.badLogout : text.problems.noDestination;
  return (
    <CardPage title={title} footer={text.problems.requestId(requestId)} wide>
      <Heading mark={<IconMark name="alert" tone="danger" />} title={title}>
        {advice}
      </Heading>
      {isLogout && (
        <Link to="/ap/logout" look="button primary">
          {text.common.signOut}
        </Link>
      )}
      <section class="panel prose">
        <h2>{forDeveloper}</h2>
        <p>
          {causes[error.problem](error.parameter)} {error.details.reason}
        </p>
        {error.details.received !== undefined && (
          <dl>
            <dt>{received(error.parameter)}</dt>
            <dd>
              <code class="block">{error.details.received.slice(0, MAX_SHOWN_LENGTH)}</code>
            </dd>
          </dl>
        )}
        {error.details.difference && <p>{differences[error.details.difference]}</p>}
      </section>
    </CardPage>
  );
}

/** Where `error_uri` leads. */
export function ErrorCodePage({ code, entry }: { code: string; entry: ErrorEntry }): VNode {
  const text = useText();
  return (
    <CardPage title={code} footer={text.problems.errorCode.footer} wide>
      <Heading mark={<IconMark name="info" />} title={code}>
        {entry.meaning}
      </Heading>
      <section class="panel prose">
        <h2>{text.problems.errorCode.remedies}</h2>
        <ul>
          {entry.remedies.map((remedy) => (
            <li key={remedy}>{remedy}</li>
          ))}
        </ul>
      </section>
    </CardPage>
  );
}

export function DeadLinkPage({ hasReset }: { hasReset: boolean }): VNode {
  const text = useText();
  const words = text.links;
  return (
    <CardPage title={words.deadTitle}>
      <Heading mark={<IconMark name="alert" tone="danger" />} title={words.deadTitle}>
        {words.deadLead}
      </Heading>
      <div class="buttons">
        <Link to="/account" look="button primary">
          {text.signIn.title}
        </Link>
        {hasReset && (
          <Link to="/ap/forgot" look="button secondary">
            {words.forgotTitle}
          </Link>
        )}
      </div>
    </CardPage>
  );
}
