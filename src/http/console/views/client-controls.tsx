import type { VNode } from 'preact';
import {
  type ClientField,
  type Control,
  type FormContext,
  isTimeName,
  tokenStyles,
} from '../../../apps/client-form/fields.js';
import type { ClientForm, Entry } from '../../../apps/client-form/form.js';
import { kindOf } from '../../../apps/client-kinds.js';
import { boundsOf, type TokenRules } from '../../../apps/token-rules.js';
import { SECOND } from '../../../platform/clock.js';
import { useText } from '../../ui/context.js';
import { Checkbox, CodeArea, Field, FieldProblem, OptionalMark } from '../../ui/forms.js';

export const exact = { autocomplete: 'off', autocapitalize: 'none', spellcheck: false } as const;

export interface FormState {
  form: ClientForm;
  context: FormContext;
  /** What the saved settings come to. */
  rules: TokenRules;
  /** The list that gets one more empty input. */
  addTo?: string;
}

export function ClientControl({ control, form, context, rules, addTo }: FormState & { control: Control }): VNode {
  const text = useText();
  const words = text.console;
  const { label } = words.clientFields[control.name];
  const hint = words.kindHints[form.type][control.name] ?? words.clientFields[control.name].hint;
  if (control.isSwitch)
    return <Checkbox name={control.name} label={label} hint={hint} checked={form.switchedOn.includes(control.name)} />;

  const { name } = control;
  const messageFor = ({ problem, isWithheld }: Entry): string | undefined => {
    if (problem !== 'timeRefused')
      return problem && text.apps.settingProblems[problem] + (isWithheld ? ` ${words.withheld}` : '');
    const bounds = isTimeName(name) ? boundsOf(context.deps, name) : undefined;
    return bounds && words.timeRefused(bounds.min, bounds.max);
  };
  const entries = form.entries[name] ?? [];
  if (control.isList)
    return <ListField field={control} hint={hint} entries={entries} grows={addTo === name} messageFor={messageFor} />;

  const [entry = { typed: '' }] = entries;
  const input = { name, label, hint, value: entry.typed, problem: messageFor(entry) };
  if (name === 'jwks') return <CodeArea {...input} />;
  if (name === 'tokenStyle') return <StyleChoice {...input} usual={words.tokenStyles[kindOf(form).tokenStyle]} />;
  if (name === 'defaultScopes') input.hint += ` ${words.scopeChoices(context.scopes)}`;
  if (isTimeName(name)) input.hint += ` ${words.timeInForce(rules[name] / SECOND)}`;
  return <Field {...input} optional={!control.isRequired} {...exact} />;
}

function StyleChoice({
  name,
  label,
  hint,
  value,
  problem,
  usual,
}: Record<'name' | 'label' | 'hint' | 'value' | 'usual', string> & { problem: string | undefined }): VNode {
  const words = useText().console;
  const choices = [['', words.usualStyle(usual)], ...tokenStyles.map((style) => [style, words.tokenStyles[style]])];
  return (
    <fieldset class="field" aria-describedby={problem ? `${name}-problem ${name}-hint` : `${name}-hint`}>
      <legend>{label}</legend>
      <p class="hint" id={`${name}-hint`}>
        {hint}
      </p>
      {choices.map(([style, title]) => (
        <label class="check" key={style}>
          <input type="radio" name={name} value={style} checked={style === value} />
          {title}
        </label>
      ))}
      {problem && <FieldProblem id={`${name}-problem`}>{problem}</FieldProblem>}
    </fieldset>
  );
}

function ListField({
  field,
  hint,
  entries,
  grows,
  messageFor,
}: {
  field: ClientField;
  hint: string;
  entries: Entry[];
  grows: boolean;
  messageFor(entry: Entry): string | undefined;
}): VNode {
  const text = useText();
  const words = text.console;
  const { name } = field;
  const { label } = words.clientFields[name];
  const shown = grows || entries.length === 0 ? [...entries, { typed: '' }] : entries;
  return (
    <fieldset class="field" aria-describedby={`${name}-hint`}>
      <legend>
        {label}
        {!field.isRequired && <OptionalMark />}
      </legend>
      <p class="hint" id={`${name}-hint`}>
        {hint}
      </p>
      {shown.map((entry: Entry, index) => {
        const { typed, problem } = entry;
        const problemId = `${name}-${index}-problem`;
        return (
          <div class="field control" key={problemId}>
            <input
              type="text"
              name={name}
              value={typed}
              aria-label={words.numbered(label, index + 1)}
              aria-invalid={problem ? true : undefined}
              aria-describedby={problem && problemId}
              autofocus={grows && index === shown.length - 1}
              {...exact}
            />
            {problem && <FieldProblem id={problemId}>{messageFor(entry)}</FieldProblem>}
          </div>
        );
      })}
      <button type="submit" class="link add" name="add" value={name}>
        {words.addAnother}
      </button>
    </fieldset>
  );
}
