import type { VNode } from 'preact';
import { type Control, controlGroups, isTimeName } from '../../../apps/client-form/fields.js';
import { blankForm, standsOut } from '../../../apps/client-form/form.js';
import { mayUseGrant } from '../../../apps/client-kinds.js';
import type { Application } from '../../../store/apps/applications.js';
import { useText } from '../../ui/context.js';
import { Form } from '../../ui/forms.js';
import { SaveButtons, Section, type Shell } from '../../ui/shell.js';
import { applicationPath } from '../paths.js';
import { ClientControl, type FormState } from './client-controls.js';
import { ConsoleTask } from './frame.js';
import { MarkWarning } from './mark-warning.js';

interface Props extends FormState {
  shell: Shell;
  application: Application;
  action: string;
  clientId: string | undefined;
  problem?: string;
}

export function ClientFormPage({ shell, application, action, clientId, problem, ...state }: Props): VNode {
  const text = useText();
  const { type } = state.form;
  const kind = text.console.clientKinds[type];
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
          {mayUseGrant(state.form, 'code') && <MarkWarning application={application} change="client" />}
          <Controls controls={controlGroups[type].basic} {...state} />
          <MoreSettings {...state} />
          <SaveButtons label={text.common.save} cancel={applicationPath(application.id)} />
        </Form>
      </Section>
    </ConsoleTask>
  );
}

function MoreSettings(state: FormState): VNode {
  const words = useText().console;
  const { form, context, addTo } = state;
  const { basic: _, ...groups } = controlGroups[form.type];
  const blank = blankForm(context.deps, form.type);
  const isOpen = Object.values(groups).some((controls) =>
    controls.some((control) => control.name === addTo || standsOut(form, blank, control)),
  );
  return (
    <details open={isOpen}>
      <summary>{words.moreSettings}</summary>
      {(Object.keys(groups) as (keyof typeof groups)[]).map((name) => {
        const { title, lead } = words.controlGroups[name];
        return (
          <div class="control-group" key={name}>
            <div>
              <h2>{title}</h2>
              {lead && <p class="hint">{lead}</p>}
            </div>
            <Controls controls={groups[name] ?? []} {...state} />
          </div>
        );
      })}
    </details>
  );
}

/** Times are short, so they stand side by side. */
function Controls({ controls, ...state }: FormState & { controls: Control[] }): VNode {
  const draw = (control: Control): VNode => <ClientControl key={control.name} control={control} {...state} />;
  const times = controls.filter(({ name }) => isTimeName(name));
  return (
    <>
      {times.length > 0 && <div class="pair">{times.map(draw)}</div>}
      {controls.filter((control) => !times.includes(control)).map(draw)}
    </>
  );
}
