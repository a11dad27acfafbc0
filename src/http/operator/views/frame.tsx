import type { ComponentChildren, VNode } from 'preact';
import { Form, Notice } from '../../ui/forms.js';
import { Link } from '../../ui/layout.js';
import { type Place, SaveButtons, Section, type Shell, ShellPage } from '../../ui/shell.js';

// These pages are in English alone, so their words stand in the views.

const tabs = {
  overview: { to: '/admin', label: 'Overview', forSupport: true },
  users: { to: '/admin/users', label: 'Users', forSupport: true },
  apps: { to: '/admin/apps', label: 'Apps', forSupport: true },
  reviews: { to: '/admin/reviews', label: 'Reviews', forSupport: false },
  scopes: { to: '/admin/scopes', label: 'Scopes and APIs', forSupport: false },
  providers: { to: '/admin/providers', label: 'Providers', forSupport: false },
  notices: { to: '/admin/notices', label: 'Notices', forSupport: false },
  keys: { to: '/admin/keys', label: 'Keys', forSupport: false },
  audit: { to: '/admin/audit', label: 'Audit', forSupport: true },
} as const;

export type Tab = keyof typeof tabs;

interface FrameProps {
  shell: Shell;
  tab: Tab;
  problem?: string;
  children?: ComponentChildren;
}

export function OperatorTab({ shell, tab, problem, children }: FrameProps): VNode {
  const places = Object.entries(tabs)
    .filter(([, { forSupport }]) => forSupport || shell.user.adminRole === 'admin')
    .map(([name, { to, label }]) => ({ to, label, isCurrent: name === tab }));
  return (
    <ShellPage shell={shell} section="admin" title={tabs[tab].label} heading="Admin" tabs={places} problem={problem}>
      {children}
    </ShellPage>
  );
}

interface DetailProps extends FrameProps {
  title: string;
  lead?: string;
  mark?: VNode;
  /** Its tab, unless set. */
  back?: Place;
  narrow?: boolean;
}

/** A page about one thing, or with `narrow` for one task. */
export function OperatorDetail({ tab, back = tabs[tab], children, ...page }: DetailProps): VNode {
  return (
    <ShellPage {...page} section="admin" back={back}>
      {children}
    </ShellPage>
  );
}

/** Asks before what cannot be undone. Its routes belong behind `recentlySignedIn`. */
export function ConfirmPage({
  action,
  warning,
  submit,
  children,
  ...page
}: DetailProps & { action: string; warning: string; submit: string }): VNode {
  return (
    <OperatorDetail {...page} narrow>
      <Section>
        <Form action={action}>
          <Notice tone="warning">{warning}</Notice>
          {children}
          <SaveButtons label={submit} look="danger" cancel={(page.back ?? tabs[page.tab]).to} />
        </Form>
      </Section>
    </OperatorDetail>
  );
}

/** Under a list that goes on. */
export function NextPage({ to, label = 'Next page' }: { to: string | undefined; label?: string }): VNode | null {
  return to ? (
    <div class="actions">
      <Link to={to} look="button secondary">
        {label}
      </Link>
    </div>
  ) : null;
}
