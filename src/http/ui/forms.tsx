import type { ComponentChildren, InputHTMLAttributes, TextareaHTMLAttributes, VNode } from 'preact';
import type { AccountPolicy } from '../../accounts/deps.js';
import { usePage, useText } from './context.js';
import { Icon } from './icons.js';

/** The server does the checking, so that every browser gives the same messages. */
export function Form({
  action,
  hasFile,
  children,
}: {
  action: string;
  hasFile?: boolean;
  children: ComponentChildren;
}): VNode {
  const page = usePage();
  return (
    <form method="post" action={page.href(action)} enctype={hasFile ? 'multipart/form-data' : undefined} novalidate>
      <input type="hidden" name="csrf" value={page.formToken()} />
      {children}
    </form>
  );
}

export function OptionalMark(): VNode {
  return (
    <>
      {' '}
      <span class="quiet">{useText().common.optional}</span>
    </>
  );
}

export interface FieldProps extends Omit<InputHTMLAttributes<HTMLInputElement>, 'name' | 'id'> {
  name: string;
  id?: string;
  label: string;
  hint?: string;
  problem?: string;
  optional?: boolean;
}

export function Field({ name, id = name, label, hint, problem, optional, ...input }: FieldProps): VNode {
  const notes = [problem && `${id}-problem`, hint && `${id}-hint`, input['aria-describedby']].filter(Boolean).join(' ');
  return (
    <div class="field">
      <label for={id}>
        {label}
        {optional && <OptionalMark />}
      </label>
      <div class="control">
        <input
          type="text"
          {...input}
          id={id}
          name={name}
          required={!optional}
          aria-invalid={problem ? true : undefined}
          aria-describedby={notes || undefined}
        />
      </div>
      {problem && <FieldProblem id={`${id}-problem`}>{problem}</FieldProblem>}
      {hint && (
        <p class="hint" id={`${id}-hint`}>
          {hint}
        </p>
      )}
    </div>
  );
}

interface AreaProps {
  name: string;
  label: string;
  hint: string;
  problem?: string;
  value?: string;
}

/** For several lines of code, which may be left empty. */
export function CodeArea(props: AreaProps): VNode {
  return <TextArea {...props} optional class="code" autocapitalize="none" spellcheck={false} />;
}

export function TextArea({
  name,
  label,
  hint,
  problem,
  value,
  optional,
  ...area
}: AreaProps & { optional?: boolean } & Omit<TextareaHTMLAttributes<HTMLTextAreaElement>, keyof AreaProps>): VNode {
  return (
    <div class="field">
      <label for={name}>
        {label}
        {optional && <OptionalMark />}
      </label>
      <div class="control">
        <textarea
          {...area}
          id={name}
          name={name}
          rows={6}
          autocomplete="off"
          aria-invalid={problem ? true : undefined}
          aria-describedby={problem ? `${name}-problem ${name}-hint` : `${name}-hint`}
        >
          {value}
        </textarea>
      </div>
      {problem && <FieldProblem id={`${name}-problem`}>{problem}</FieldProblem>}
      <p class="hint" id={`${name}-hint`}>
        {hint}
      </p>
    </div>
  );
}

export function FieldProblem({ id, children }: { id: string; children: ComponentChildren }): VNode {
  return (
    <p class="problem" id={id}>
      <Icon name="alert" />
      {children}
    </p>
  );
}

export function NameField(props: Partial<FieldProps>): VNode {
  const text = useText();
  return <Field name="name" label={text.fields.name} autocomplete="name" dir="auto" {...props} />;
}

export function PostalCodeField(props: Partial<FieldProps>): VNode {
  const text = useText();
  return (
    <Field
      name="postal_code"
      label={text.fields.postalCode}
      autocomplete="postal-code"
      dir="auto"
      optional
      {...props}
    />
  );
}

/** Not `type=email`, in which Chromium turns straße.test into strasse.test, which is another domain. */
export function EmailField(props: Partial<FieldProps>): VNode {
  const text = useText();
  return (
    <Field
      name="email"
      label={text.fields.email}
      inputmode="email"
      dir="ltr"
      autocorrect="off"
      autocomplete="username"
      autocapitalize="none"
      spellcheck={false}
      {...props}
    />
  );
}

/** The page's script adds a button that shows what was typed, with the words given here. */
export function PasswordField(
  props: Partial<FieldProps> & { autocomplete: 'current-password' | 'new-password' },
): VNode {
  const text = useText();
  return (
    <Field
      name="password"
      label={text.fields.password}
      type="password"
      autocapitalize="none"
      spellcheck={false}
      data-show={text.fields.show}
      data-hide={text.fields.hide}
      {...props}
    />
  );
}

export function NewPasswordField({ policy, ...props }: Partial<FieldProps> & { policy: AccountPolicy }): VNode {
  const text = useText();
  return (
    <PasswordField
      minlength={policy.passwordMinLength}
      hint={text.fields.passwordHint({ min: policy.passwordMinLength })}
      {...props}
      autocomplete="new-password"
    />
  );
}

/** Not numeric only, since a recovery code goes here too. */
export function CodeField(props: Partial<FieldProps>): VNode {
  const text = useText();
  return (
    <Field
      name="code"
      label={text.factors.code}
      hint={text.factors.codeHint}
      autocomplete="one-time-code"
      dir="ltr"
      autocapitalize="none"
      spellcheck={false}
      {...props}
    />
  );
}

/** Tells a password manager whose password a form is about. */
export function AccountHint({ email }: { email: string }): VNode {
  return <input type="text" autocomplete="username" value={email} hidden readonly />;
}

export function Checkbox({
  name,
  value,
  label,
  hint,
  checked,
}: {
  name: string;
  value?: string;
  label: string;
  hint?: string;
  checked: boolean;
}): VNode {
  return (
    <label class="check">
      <input type="checkbox" name={name} value={value} checked={checked} />
      <span>
        {label}
        {hint && <span class="hint">{hint}</span>}
      </span>
    </label>
  );
}

interface ButtonProps {
  look?: 'primary' | 'secondary' | 'danger' | 'link';
  name?: string;
  value?: string;
  children: ComponentChildren;
}

/** Enter presses a form's first button, so the main action must come first in the markup. */
export function Button({ look = 'primary', name, value, children }: ButtonProps): VNode {
  return (
    <button type="submit" class={look === 'link' ? 'link' : `button ${look}`} name={name} value={value}>
      {children}
    </button>
  );
}

const noticeIcons = { danger: 'alert', warning: 'alert', success: 'check', info: 'info' } as const;

export function Notice({
  tone,
  id,
  children,
}: {
  tone: keyof typeof noticeIcons;
  id?: string;
  children: ComponentChildren;
}): VNode {
  return (
    <div
      class={`notice ${tone}`}
      id={id}
      role={tone === 'danger' ? 'alert' : tone === 'success' ? 'status' : undefined}
    >
      <Icon name={noticeIcons[tone]} />
      <div>{children}</div>
    </div>
  );
}
