import type { VNode } from 'preact';
import {
  type ClientField,
  type ClientForm,
  clientFields,
  clientSwitches,
  type Entry,
} from '../../../apps/client-form.js';
import { kindOf } from '../../../apps/client-kinds.js';
import type { Application } from '../../../store/apps/applications.js';
import { useText } from '../../ui/context.js';
import { Checkbox, Field, FieldProblem, Form } from '../../ui/forms.js';
import { SaveButtons, Section, type Shell } from '../../ui/shell.js';
import { applicationPath } from '../paths.js';
import { ConsoleTask } from './frame.js';

const exact = { autocomplete: 'off', autocapitalize: 'none', spellcheck: false } as const;

interface Props {
  shell: Shell;
  application: Application;
  action: string;
  clientId: string | undefined;
  form: ClientForm;
  problem?: string;
  /** The list that gets one more empty input. */
  addTo?: string;
}

export function ClientFormPage({ shell, application, action, clientId, form, problem, addTo }: Props): VNode {
  const text = useText();
  const words = text.console;
  const kind = words.clientKinds[form.type];
  return (
    <ConsoleTask
      shell={shell}
      application={application}
      title={clientId ? kind.title : kind.add}
      lead={clientId ?? kind.lead}
      problem={problem}
    >
      <Section>
        <Form action={action}>
          {/* Enter presses a form's first button, which would otherwise be "Add Another". */}
          <button type="submit" hidden />

          {clientFields[form.type].map((field) => {
            const entries = form.entries[field.name] ?? [];
            const { label, hint } = words.clientFields[field.name];
            const problem = entries[0]?.problem && text.apps.settingProblems[entries[0].problem];
            const listHint =
              field.name === 'returnUrls' && kindOf(form).installedApp ? words.mobileReturnUrlsHint : hint;
            return field.isList ? (
              <ListField
                key={field.name}
                field={field}
                hint={listHint}
                entries={entries}
                grows={addTo === field.name}
              />
            ) : (
              <Field
                key={field.name}
                name={field.name}
                label={label}
                hint={hint}
                optional={!field.isRequired}
                value={entries[0]?.typed}
                problem={problem}
                {...exact}
              />
            );
          })}
          {clientSwitches[form.type].map((name) => (
            <Checkbox key={name} name={name} {...words.clientFields[name]} checked={form.switchedOn.includes(name)} />
          ))}
          <SaveButtons label={text.common.save} cancel={applicationPath(application.id)} />
        </Form>
      </Section>
    </ConsoleTask>
  );
}

function ListField({
  field,
  hint,
  entries,
  grows,
}: {
  field: ClientField;
  hint: string;
  entries: Entry[];
  grows: boolean;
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
        {!field.isRequired && <span class="quiet"> {text.common.optional}</span>}
      </legend>
      <p class="hint" id={`${name}-hint`}>
        {hint}
      </p>
      {shown.map(({ typed, problem }: Entry, index) => {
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
            {problem && <FieldProblem id={problemId}>{text.apps.settingProblems[problem]}</FieldProblem>}
          </div>
        );
      })}
      <button type="submit" class="link add" name="add" value={name}>
        {words.addAnother}
      </button>
    </fieldset>
  );
}
