import type { VNode } from 'preact';
import type { RevealedSecret } from '../../apps/notices/endpoints.js';
import { webhookIdOf } from '../../notices/secrets.js';
import type { NoticeEndpoint } from '../../store/notices/endpoints.js';
import type { Notice as LoggedNotice } from '../../store/notices/queue.js';
import { useText } from './context.js';
import { Button, Field, Form, Notice } from './forms.js';
import { Link } from './layout.js';
import { Status } from './review.js';
import { Action, Copyable, Row, Rows, Section } from './shell.js';

// An endpoint and its log, as the App Console and the operator's pages both show them. `path` is the endpoint's page.

const tones = { pending: 'warning', delivered: 'success', failed: 'danger' } as const;

/** What a form was refused for. */
export interface TypedUrl {
  typed: string;
  problem: string;
}

export function EndpointStatus({ endpoint }: { endpoint: NoticeEndpoint }): VNode {
  const words = useText().notices;
  if (endpoint.off) return <Status tone="danger">{words.off}</Status>;
  return endpoint.failingSince ? (
    <Status tone="warning">{words.failing}</Status>
  ) : (
    <Status tone="success">{words.working}</Status>
  );
}

export function NoticeUrlField({ value, problem }: { value: string | undefined; problem: string | undefined }): VNode {
  const words = useText().notices;
  return (
    <Field
      name="url"
      label={words.url}
      hint={words.urlHint}
      value={value}
      problem={problem}
      inputmode="url"
      autocomplete="off"
      autocapitalize="none"
      spellcheck={false}
    />
  );
}

interface EndpointProps {
  path: string;
  lead: string;
  endpoint: NoticeEndpoint | undefined;
  refused: TypedUrl | undefined;
}

export function EndpointSection({ path, lead, endpoint, refused }: EndpointProps): VNode {
  const { format, notices: words } = useText();
  const { off, failingSince } = endpoint ?? {};
  return (
    <Section title={words.endpoint} lead={lead} action={endpoint && <EndpointStatus endpoint={endpoint} />}>
      {off && <Notice tone="warning">{words.offSince(format.time(off.at), off.cause)}</Notice>}
      {!off && failingSince ? <Notice tone="warning">{words.failingSince(format.time(failingSince))}</Notice> : null}
      <Form action={path}>
        <NoticeUrlField value={refused?.typed ?? endpoint?.url} problem={refused?.problem} />
        <div class="actions">
          <Button>{words.save}</Button>
        </div>
      </Form>
      {endpoint && (
        <div class="actions apart">
          {off ? (
            <Action action={`${path}/switch-on`} label={words.switchOn} />
          ) : (
            <Action action={`${path}/test`} label={words.sendTest} />
          )}
          <Link to={`${path}/secret`} look="button secondary">
            {words.showSecret}
          </Link>
          <Link to={`${path}/remove`} look="button danger">
            {words.remove}
          </Link>
        </div>
      )}
    </Section>
  );
}

interface LogProps {
  title?: string;
  lead?: string;
  path: string;
  /** Where Send Again posts to. Nothing can be sent to an endpoint that is off. */
  again: string | undefined;
  notices: LoggedNotice[];
}

export function DeliveryLog({ title, lead, path, again, notices }: LogProps): VNode {
  const text = useText();
  const words = text.notices;
  const refresh = (
    <Link to={path} look="button secondary">
      {words.refresh}
    </Link>
  );
  return (
    <Section title={title ?? words.deliveries} lead={lead ?? words.deliveriesLead} action={refresh}>
      {notices.length === 0 ? (
        <p class="empty">{words.noDeliveries}</p>
      ) : (
        <Rows>
          {notices.map((notice) => (
            <Row key={notice.id} title={notice.type} detail={<Delivery notice={notice} />}>
              <div class="actions">
                <Status tone={tones[notice.state]}>{words.states[notice.state]}</Status>
                {again && (
                  <Action
                    action={again}
                    values={{ notice: webhookIdOf(notice) }}
                    label={words.sendAgain}
                    subject={`${notice.type}, ${text.format.time(notice.createdAt)}`}
                  />
                )}
              </div>
            </Row>
          ))}
        </Rows>
      )}
    </Section>
  );
}

function Delivery({ notice }: { notice: LoggedNotice }): VNode {
  const { format, notices: words } = useText();
  const { outcome, attempts, dueAt } = notice;
  const parts = [
    format.time(notice.createdAt),
    outcome === null ? words.notTried : (words.outcomes[outcome] ?? words.answered(outcome)),
    attempts > 1 && words.tries(attempts),
    outcome !== null && dueAt !== null && words.nextTry(format.time(dueAt)),
  ];
  return (
    <>
      {parts.filter(Boolean).join(' · ')}
      <div class="notice-id">{webhookIdOf(notice)}</div>
    </>
  );
}

export function NoticeSecret({ path, secret, oldUntil }: RevealedSecret & { path: string }): VNode {
  const { format, notices: words } = useText();
  return (
    <>
      <Section>
        <Copyable>{secret}</Copyable>
        <p class="hint">{words.secretLead}</p>
        {oldUntil && <Notice tone="info">{words.oldSecretUntil(format.time(oldUntil))}</Notice>}
      </Section>
      <Section title={words.rotate} lead={words.rotateLead}>
        {oldUntil && <Notice tone="warning">{words.rotateReplacesOld}</Notice>}
        <div class="actions">
          <Action action={`${path}/rotate-secret`} label={words.rotateSubmit} />
        </div>
      </Section>
    </>
  );
}
