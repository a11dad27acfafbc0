import type { VNode } from 'preact';
import type { AssistantName, LinkFault, LinkLimit } from '../../../apps/assistants.js';
import type { Application } from '../../../store/apps/applications.js';
import { useText } from '../../ui/context.js';
import { Field, Form, Notice } from '../../ui/forms.js';
import { SaveButtons, Section, type Shell } from '../../ui/shell.js';
import { applicationPath, presetPaths } from '../paths.js';
import { exact } from './client-controls.js';
import { ConsoleTask } from './frame.js';
import { MarkWarning } from './mark-warning.js';

export interface PresetState {
  typed: string;
  idProblem?: 'missing' | 'malformed';
  problem?: string;
}

interface Props extends PresetState {
  shell: Shell;
  application: Application;
  assistant: AssistantName;
  limits: LinkLimit[];
}

export function PresetPage({ shell, application, assistant, limits, typed, idProblem, problem }: Props): VNode {
  const text = useText();
  const { linking } = text.console;
  const words = text.console.assistants[assistant];
  const path = applicationPath(application.id);
  const idProblems = { missing: text.apps.settingProblems.missing, malformed: words.malformed };
  return (
    <ConsoleTask shell={shell} application={application} title={words.add} lead={words.lead} problem={problem}>
      <Section>
        <Form action={path + presetPaths[assistant]}>
          <p>{linking.preset}</p>
          <MarkWarning application={application} change="link" />
          <LinkWarnings limits={limits} />
          <Field
            name="id"
            label={words.idLabel}
            hint={words.idHint}
            value={typed}
            problem={idProblem && idProblems[idProblem]}
            {...exact}
          />
          <SaveButtons label={linking.create} cancel={path} />
        </Form>
      </Section>
    </ConsoleTask>
  );
}

export function LinkWarnings({ limits, faults = [] }: { limits: LinkLimit[]; faults?: LinkFault[] }): VNode {
  const { linking } = useText().console;
  const warnings = new Set([
    ...faults.map((fault) => linking.faults[fault]),
    ...limits.map(({ name, seconds }) => linking.limits[name](seconds)),
  ]);
  return (
    <>
      {[...warnings].map((warning) => (
        <Notice key={warning} tone="warning">
          {warning}
        </Notice>
      ))}
    </>
  );
}
