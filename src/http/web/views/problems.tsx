import type { ComponentChildren, VNode } from 'preact';
import type { NoDestinationError } from '../../../oauth/authorize/destination.js';
import { causes, differences } from '../../../oauth/authorize/destination-causes.js';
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
    <CardPage title={title} footer={requestId && text.problems.requestId({ id: requestId })}>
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
        {advice({ url: publicUrl })}
      </Heading>
      <a class="button primary" href={publicUrl + path}>
        {goOn({ host: new URL(publicUrl).host })}
      </a>
    </CardPage>
  );
}

/** The protocol's errors are in English, whatever the page around them is in. */
export function ForDeveloper({ children }: { children: ComponentChildren }): VNode {
  return (
    <section class="panel prose">
      <h2>{useText().problems.noDestination.forDeveloper}</h2>
      <div class="prose" lang="en" dir="ltr">
        {children}
      </div>
    </section>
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
  const { title, advice } = isLogout ? text.problems.badLogout : text.problems.noDestination;
  return (
    <CardPage title={title} footer={text.problems.requestId({ id: requestId })} wide>
      <Heading mark={<IconMark name="alert" tone="danger" />} title={title}>
        {advice}
      </Heading>
      {isLogout && (
        <Link to="/ap/logout" look="button primary">
          {text.common.signOut}
        </Link>
      )}
      <ForDeveloper>
        <p>
          {causes[error.problem](error.parameter)} {error.details.reason}
        </p>
        {error.details.received !== undefined && (
          <dl>
            <dt>The {error.parameter} that arrived</dt>
            <dd>
              <code class="block">{error.details.received.slice(0, MAX_SHOWN_LENGTH)}</code>
            </dd>
          </dl>
        )}
        {error.details.difference && <p>{differences[error.details.difference]}</p>}
      </ForDeveloper>
    </CardPage>
  );
}

/** Where `error_uri` leads. */
export function ErrorCodePage({ code, entry }: { code: string; entry: ErrorEntry }): VNode {
  return (
    <CardPage
      title={code}
      footer="This page is for app developers. If an app sent you here, go back and try its login again."
      wide
    >
      <Heading mark={<IconMark name="info" />} title={code}>
        {entry.meaning}
      </Heading>
      <section class="panel prose">
        <h2>What to do</h2>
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
