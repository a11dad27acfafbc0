import type { VNode } from 'preact';
import type { NoticeLog } from '../../../apps/notices/developers.js';
import type { RevealedSecret } from '../../../apps/notices/endpoints.js';
import type { Application } from '../../../store/apps/applications.js';
import { useText } from '../../ui/context.js';
import { DeliveryLog, EndpointSection, NoticeSecret, type TypedUrl } from '../../ui/notices.js';
import type { Shell } from '../../ui/shell.js';
import { clientPath, noticesPath } from '../paths.js';
import { ApplicationTab, ConsoleTask, DeletePage } from './frame.js';

interface Props {
  shell: Shell;
  application: Application;
}

export function NoticesPage({
  log: { endpoint, notices, logouts },
  refused,
  ...page
}: Props & { log: NoticeLog; refused?: TypedUrl; problem?: string }): VNode {
  const words = useText().notices;
  const path = noticesPath(page.application.id);
  return (
    <ApplicationTab {...page} tab="notices">
      <EndpointSection path={path} lead={words.lead} endpoint={endpoint} refused={refused} />
      {endpoint && (
        <DeliveryLog path={path} again={endpoint.off ? undefined : `${path}/send-again`} notices={notices} />
      )}
      {logouts.map(({ client, url, notices }) => (
        <DeliveryLog
          key={client.ref}
          title={words.logouts}
          lead={`${client.id} · ${url}`}
          path={path}
          again={`${clientPath(client)}/send-again`}
          notices={notices}
        />
      ))}
    </ApplicationTab>
  );
}

export function NoticeSecretPage({ revealed, ...page }: Props & { revealed: RevealedSecret }): VNode {
  const path = noticesPath(page.application.id);
  return (
    <ConsoleTask {...page} title={useText().notices.secret} backTo={path}>
      <NoticeSecret path={path} {...revealed} />
    </ConsoleTask>
  );
}

export function RemoveEndpointPage(page: Props): VNode {
  const words = useText().notices;
  const path = noticesPath(page.application.id);
  return (
    <DeletePage
      {...page}
      action={`${path}/remove`}
      title={words.removeTitle}
      submit={words.remove}
      warning={words.removeWarning}
      backTo={path}
    />
  );
}
