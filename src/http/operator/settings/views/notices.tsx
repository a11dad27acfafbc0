import type { VNode } from 'preact';
import type { RevealedSecret } from '../../../../apps/notices/endpoints.js';
import type { NoticeEndpoint } from '../../../../store/notices/endpoints.js';
import type { Notice } from '../../../../store/notices/queue.js';
import { useText } from '../../../ui/context.js';
import {
  DeliveryLog,
  EndpointSection,
  EndpointStatus,
  NoticeSecret,
  NoticeUrlField,
  type TypedUrl,
} from '../../../ui/notices.js';
import { LinkRow, type Place, Rows, Section, type Shell } from '../../../ui/shell.js';
import { ConfirmPage, OperatorDetail, OperatorTab, type Tab } from '../../views/frame.js';
import { ButtonLink, FormPage, type FormProps } from './parts.js';

export const NOTICES = '/admin/notices';
const LEAD =
  'Your own systems are told of every account: when it is made, changed, disabled or deleted, and when it allows or removes an app.';

interface Props {
  shell: Shell;
  endpoint: NoticeEndpoint;
}

export function endpointPath({ id }: NoticeEndpoint): string {
  return `${NOTICES}/${id}`;
}

/** Without its query, which may hold a secret. */
function nameOf({ url }: NoticeEndpoint): string {
  const { host, pathname } = new URL(url);
  return host + pathname.replace(/\/$/, '');
}

function detailOf({ shell, endpoint }: Props): { shell: Shell; tab: Tab; back: Place } {
  return { shell, tab: 'notices', back: { to: endpointPath(endpoint), label: nameOf(endpoint) } };
}

export function EndpointsPage({ shell, endpoints }: { shell: Shell; endpoints: NoticeEndpoint[] }): VNode {
  return (
    <OperatorTab shell={shell} tab="notices">
      <Section title="Your endpoints" lead={LEAD} action={<ButtonLink to={`${NOTICES}/new`} label="Add an endpoint" />}>
        {endpoints.length === 0 ? (
          <p class="empty">You have none. An app’s own endpoint is set in the App Console.</p>
        ) : (
          <Rows>
            {endpoints.map((endpoint) => (
              <LinkRow
                key={endpoint.id}
                to={endpointPath(endpoint)}
                title={nameOf(endpoint)}
                detail={<EndpointStatus endpoint={endpoint} />}
              />
            ))}
          </Rows>
        )}
      </Section>
    </OperatorTab>
  );
}

export function NewEndpointPage({ shell, values, refusal }: FormProps<{ url?: string }>): VNode {
  return (
    <FormPage
      shell={shell}
      tab="notices"
      title="Add an endpoint"
      action={`${NOTICES}/new`}
      submit="Add"
      refusal={refusal}
    >
      <NoticeUrlField value={values.url} problem={refusal?.fields.url} />
    </FormPage>
  );
}

export function EndpointPage({
  shell,
  endpoint,
  notices,
  problem,
  refused,
}: Props & { notices: Notice[]; problem?: string; refused?: TypedUrl }): VNode {
  const path = endpointPath(endpoint);
  return (
    <OperatorDetail shell={shell} tab="notices" title={nameOf(endpoint)} problem={problem}>
      <EndpointSection path={path} lead={LEAD} endpoint={endpoint} refused={refused} />
      <DeliveryLog path={path} again={endpoint.off ? undefined : `${path}/send-again`} notices={notices} />
    </OperatorDetail>
  );
}

export function EndpointSecretPage(props: Props & { revealed: RevealedSecret }): VNode {
  return (
    <OperatorDetail {...detailOf(props)} title={useText().notices.secret} narrow>
      <NoticeSecret path={endpointPath(props.endpoint)} {...props.revealed} />
    </OperatorDetail>
  );
}

export function RemoveEndpointPage(props: Props): VNode {
  const words = useText().notices;
  const action = `${endpointPath(props.endpoint)}/remove`;
  return (
    <ConfirmPage
      {...detailOf(props)}
      title={words.removeTitle}
      action={action}
      warning={words.removeWarning}
      submit={words.remove}
    />
  );
}
