import type { ComponentChildren, VNode } from 'preact';
import { handleOf } from '../../../accounts/own-login.js';
import { useText } from '../../ui/context.js';
import { AccountHint, Form } from '../../ui/forms.js';
import { SaveButtons, Section, type Shell, ShellPage } from '../../ui/shell.js';

const tabPaths = { profile: '/account', security: '/account/security', apps: '/ap/adam' } as const;
type Tab = keyof typeof tabPaths;

interface FrameProps {
  shell: Shell;
  tab: Tab;
  problem?: string;
  children: ComponentChildren;
}

export function AccountTab({ tab, ...page }: FrameProps): VNode {
  const text = useText();
  const tabs = (Object.keys(tabPaths) as Tab[]).map((name) => ({
    to: tabPaths[name],
    label: text.account.tabs[name],
    isCurrent: name === tab,
  }));
  return (
    <ShellPage {...page} section="account" title={text.account.tabs[tab]} heading={text.account.title} tabs={tabs} />
  );
}

/** A page for one task, which leads back to its tab. */
export function AccountTask({
  tab,
  children,
  ...page
}: FrameProps & { title: string; lead?: string; isOneOff?: boolean }): VNode {
  const text = useText();
  return (
    <ShellPage {...page} section="account" back={{ to: tabPaths[tab], label: text.account.tabs[tab] }} narrow>
      <Section>{children}</Section>
    </ShellPage>
  );
}

export function AccountForm(
  props: FrameProps & { title: string; lead?: string; action: string; submit: string; look?: 'danger' },
): VNode {
  const { action, submit, look, children, ...task } = props;
  return (
    <AccountTask {...task}>
      <Form action={action}>
        <AccountHint email={handleOf(task.shell.user)} />
        {children}
        <SaveButtons label={submit} look={look} cancel={tabPaths[task.tab]} />
      </Form>
    </AccountTask>
  );
}
