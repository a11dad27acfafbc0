import type { ComponentChildren, VNode } from 'preact';
import { Field, FieldProblem, type FieldProps, Form } from '../../../ui/forms.js';
import { Link } from '../../../ui/layout.js';
import { SaveButtons, Section, type Shell } from '../../../ui/shell.js';
import { OperatorDetail, type Tab } from '../../views/frame.js';
import type { Refusal } from '../forms.js';

export interface FormProps<Values> {
  shell: Shell;
  values: Values;
  refusal?: Refusal;
}

interface FormPageProps extends Omit<FormProps<unknown>, 'values'> {
  tab: Tab;
  title: string;
  lead?: string;
  action: string;
  submit?: string;
  children: ComponentChildren;
}

export function FormPage({ refusal, action, submit = 'Save', children, ...page }: FormPageProps): VNode {
  return (
    <OperatorDetail {...page} problem={refusal?.summary} narrow>
      <Section>
        <Form action={action}>
          {children}
          <SaveButtons label={submit} cancel={`/admin/${page.tab}`} />
        </Form>
      </Section>
    </OperatorDetail>
  );
}

/** For a name or an address that a phone must not correct. */
export function ExactField<Name extends string>({
  form,
  ...field
}: Omit<FieldProps, 'form'> & { name: Name; form: FormProps<Partial<Record<NoInfer<Name>, string>>> }): VNode {
  return (
    <Field
      autocomplete="off"
      autocapitalize="none"
      autocorrect="off"
      spellcheck={false}
      value={form.values[field.name]}
      problem={form.refusal?.fields[field.name]}
      {...field}
    />
  );
}

export interface Choice {
  value: string;
  label: string;
  hint?: string;
}

interface ChoicesProps {
  type: 'radio' | 'checkbox';
  name: string;
  legend: string;
  hint?: string;
  problem?: string;
  choices: Choice[];
  chosen: string[];
}

export function Choices({ type, name, legend, hint, problem, choices, chosen }: ChoicesProps): VNode {
  return (
    <fieldset class="field picks" aria-describedby={problem && `${name}-problem`}>
      <legend>{legend}</legend>
      {problem && <FieldProblem id={`${name}-problem`}>{problem}</FieldProblem>}
      {choices.map((choice) => (
        <label class="check" key={choice.value}>
          <input type={type} name={name} value={choice.value} checked={chosen.includes(choice.value)} />
          <span>
            {choice.label}
            {choice.hint && <span class="hint">{choice.hint}</span>}
          </span>
        </label>
      ))}
      {hint && <p class="hint">{hint}</p>}
    </fieldset>
  );
}

/** `subject` is for those who hear a list of links without their rows. */
export function ButtonLink({
  to,
  label,
  subject,
  look = 'secondary',
}: {
  to: string;
  label: string;
  subject?: string;
  look?: 'primary' | 'secondary' | 'danger';
}): VNode {
  return (
    <Link to={to} look={`button ${look}`}>
      {label}
      {subject && <span class="unseen"> {subject}</span>}
    </Link>
  );
}

export function Chips({ names }: { names: string[] }): VNode | null {
  return names.length === 0 ? null : (
    <ul class="chips">
      {names.map((name) => (
        <li key={name}>{name}</li>
      ))}
    </ul>
  );
}
