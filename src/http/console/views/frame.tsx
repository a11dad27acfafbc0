import type { ComponentChildren, VNode } from 'preact';
import type { Application } from '../../../store/apps/applications.js';
import { useText } from '../../ui/context.js';
import { Form, Notice } from '../../ui/forms.js';
import { AppMark } from '../../ui/marks.js';
import { SaveButtons, Section, type Shell, ShellPage } from '../../ui/shell.js';
import { applicationPath } from '../paths.js';
import { MarkWarning } from './mark-warning.js';

interface FrameProps {
  shell: Shell;
  application: Application;
  children: ComponentChildren;
}

export function ApplicationTab({
  shell,
  application,
  tab,
  problem,
  children,
}: FrameProps & { tab: 'settings' | 'metrics' | 'links' | 'notices' | 'review'; problem?: string }): VNode {
  const text = useText();
  const words = text.console;
  const path = applicationPath(application.id);
  const labels = { ...words.tabs, links: text.linkHistory.tab };
  const tabs = [
    { to: path, label: words.tabs.settings, isCurrent: tab === 'settings' },
    { to: `${path}/metrics`, label: words.tabs.metrics, isCurrent: tab === 'metrics' },
    { to: `${path}/links`, label: labels.links, isCurrent: tab === 'links' },
    { to: `${path}/notices`, label: words.tabs.notices, isCurrent: tab === 'notices' },
    { to: `${path}/review`, label: words.tabs.review, isCurrent: tab === 'review' },
  ];
  return (
    <ShellPage
      shell={shell}
      section="console"
      title={text.common.pageTitle({ title: labels[tab], brand: application.name })}
      heading={application.name}
      lead={application.companyName}
      mark={<AppMark application={application} />}
      back={{ to: '/console', label: words.title }}
      tabs={tabs}
      problem={problem}
    >
      {application.suspended && <Notice tone="warning">{words.suspendedLead}</Notice>}
      {children}
    </ShellPage>
  );
}

/** A page for one task, which leads back to the application, or without one to the console's first page. */
export function ConsoleTask(
  props: Omit<FrameProps, 'application'> & {
    application?: Application;
    title: string;
    lead?: string;
    problem?: string;
    /** Another of the application's tabs than its first. */
    backTo?: string;
  },
): VNode {
  const words = useText().console;
  const { application, backTo, ...page } = props;
  const back = application
    ? { to: backTo ?? applicationPath(application.id), label: application.name }
    : { to: '/console', label: words.title };
  return <ShellPage {...page} section="console" back={back} narrow />;
}

export function DeletePage(
  props: Omit<FrameProps, 'children'> & {
    action: string;
    title: string;
    submit?: string;
    id?: string;
    warning: string;
    losesMark?: boolean;
    backTo?: string;
  },
): VNode {
  const text = useText();
  const { shell, application, action, title, id, warning, losesMark, backTo = applicationPath(application.id) } = props;
  return (
    <ConsoleTask shell={shell} application={application} title={title} lead={id} backTo={backTo}>
      <Section>
        <Form action={action}>
          <Notice tone="warning">{warning}</Notice>
          {losesMark && <MarkWarning application={application} change="deletion" />}
          <SaveButtons label={props.submit ?? text.account.deleteShort} look="danger" cancel={backTo} />
        </Form>
      </Section>
    </ConsoleTask>
  );
}
