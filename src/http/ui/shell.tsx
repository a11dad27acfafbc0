import type { ComponentChildren, VNode } from 'preact';
import { handleOf } from '../../accounts/own-login.js';
import type { User } from '../../store/accounts/users.js';
import { usePage, useText } from './context.js';
import { Button, Form, Notice } from './forms.js';
import { Icon } from './icons.js';
import { BrandMark, Document, Foot, Link } from './layout.js';

export interface Shell {
  user: User;
  /** Whether to offer the operator's pages. */
  hasAdmin: boolean;
  /** What the last form did. */
  done: string | undefined;
  /** Whether the last form was not acted on, because the user had to sign in first. */
  wasDropped: boolean;
}

export interface Place {
  to: string;
  label: string;
  isCurrent?: boolean;
}

export interface ShellProps {
  shell: Shell;
  section: 'account' | 'console' | 'admin';
  title: string;
  /** The heading, where it is not the title. */
  heading?: string;
  lead?: string;
  mark?: VNode;
  back?: Place;
  tabs?: Place[];
  problem?: string;
  narrow?: boolean;
  isOneOff?: boolean;
  children: ComponentChildren;
}

export function Places({ label, look, places }: { label: string; look: string; places: Place[] }): VNode {
  const { href } = usePage();
  return (
    <nav class={look} aria-label={label}>
      {places.map(({ to, label, isCurrent }) => (
        <a key={to} href={href(to)} aria-current={isCurrent ? 'page' : undefined}>
          {label}
        </a>
      ))}
    </nav>
  );
}

/** The frame of Your Account, the App Console and the operator's pages. */
export function ShellPage({
  shell,
  section,
  title,
  heading = title,
  lead,
  mark,
  back,
  tabs,
  problem,
  narrow,
  isOneOff,
  children,
}: ShellProps): VNode {
  const text = useText();
  const names: ShellProps['section'][] = shell.hasAdmin ? ['account', 'console', 'admin'] : ['account', 'console'];
  const sections = names.map((name) => ({
    to: `/${name}`,
    label: name === 'account' ? text.account.title : text.common[name],
    isCurrent: name === section,
  }));
  return (
    <Document title={title} hasError={Boolean(problem)}>
      <header class="bar">
        <Link to="/" look="plain">
          <BrandMark />
        </Link>
        <Places label={text.common.sections} look="sections" places={sections} />
        <Form action="/ap/signout">
          <span class="quiet">
            <bdi>{handleOf(shell.user)}</bdi>
          </span>
          <Button look="link">{text.common.signOut}</Button>
        </Form>
      </header>
      <main class={narrow ? 'page narrow' : 'page'}>
        {back && (
          <Link to={back.to} look="back">
            <Icon name="back" />
            {back.label}
          </Link>
        )}
        <div class="title">
          {mark}
          <div>
            <h1>
              <bdi>{heading}</bdi>
            </h1>
            {lead && <p class="quiet">{lead}</p>}
          </div>
        </div>
        {tabs && <Places label={heading} look="tabs" places={tabs} />}
        {problem && <Notice tone="danger">{problem}</Notice>}
        {shell.wasDropped && <Notice tone="danger">{text.common.dropped}</Notice>}
        {shell.done && !problem && <Notice tone="success">{shell.done}</Notice>}
        {children}
      </main>
      <Foot isOneOff={isOneOff} />
    </Document>
  );
}

interface SectionProps {
  title?: string;
  lead?: string;
  id?: string;
  action?: ComponentChildren;
  children?: ComponentChildren;
}

export function Section({ title, lead, id, action, children }: SectionProps): VNode {
  return (
    <section class="section" id={id}>
      {title && (
        <div class="section-head">
          <div>
            <h2>{title}</h2>
            {lead && <p class="hint">{lead}</p>}
          </div>
          {action}
        </div>
      )}
      {children}
    </section>
  );
}

export function Rows({ framed, children }: { framed?: boolean; children: ComponentChildren }): VNode {
  return <ul class={framed ? 'rows framed' : 'rows'}>{children}</ul>;
}

interface RowProps {
  mark?: VNode;
  title: string;
  badge?: string | false;
  detail?: ComponentChildren;
}

function RowText({ mark, title, badge, detail }: RowProps): VNode {
  return (
    <>
      {mark}
      <div class="row-text">
        <strong>
          <bdi>{title}</bdi> {badge && <span class="badge">{badge}</span>}
        </strong>
        {detail && <div class="hint">{detail}</div>}
      </div>
    </>
  );
}

export function Row({ children, ...row }: RowProps & { children?: ComponentChildren }): VNode {
  return (
    <li class="row">
      <RowText {...row} />
      {children}
    </li>
  );
}

export function LinkRow({ to, ...row }: RowProps & { to: string }): VNode {
  return (
    <li>
      <Link to={to} look="row plain">
        <RowText {...row} />
        <Icon name="forward" />
      </Link>
    </li>
  );
}

interface ActionProps {
  action: string;
  values?: Record<string, string>;
  label: string;
  /** What it acts on, for those who hear a list of buttons without their rows. */
  subject?: string;
  look?: 'secondary' | 'danger' | 'link';
}

/** A form that is only a button. */
export function Action({ action, values = {}, label, subject, look = 'secondary' }: ActionProps): VNode {
  return (
    <Form action={action}>
      {Object.entries(values).map(([name, value]) => (
        <input key={name} type="hidden" name={name} value={value} />
      ))}
      <Button look={look}>
        {label}
        {subject && <span class="unseen"> {subject}</span>}
      </Button>
    </Form>
  );
}

export function SaveButtons({ label, cancel, look }: { label: string; cancel: string; look?: 'danger' }): VNode {
  const text = useText();
  return (
    <div class="actions">
      <Button look={look}>{label}</Button>
      <Link to={cancel} look="button secondary">
        {text.common.cancel}
      </Link>
    </div>
  );
}

export function Facts({ children }: { children: ComponentChildren }): VNode {
  return <dl class="facts">{children}</dl>;
}

export function Fact({ label, children }: { label: string; children: ComponentChildren }): VNode {
  const text = useText();
  return (
    <div>
      <dt>{label}</dt>
      <dd>{children || <span class="quiet">{text.common.none}</span>}</dd>
    </div>
  );
}

/** The page's script adds a button that copies it. */
export function Copyable({ children }: { children: string }): VNode {
  const text = useText();
  return (
    <div class="copyable" data-copy={text.common.copy} data-copied={text.common.copied}>
      <code class="block">{children}</code>
    </div>
  );
}
