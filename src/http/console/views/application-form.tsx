import type { VNode } from 'preact';
import type { ApplicationForm, ApplicationProblems } from '../../../apps/applications.js';
import { MAX_LOGO_BYTES } from '../../../platform/limits.js';
import type { Application } from '../../../store/apps/applications.js';
import { useText } from '../../ui/context.js';
import { Checkbox, Field, Form } from '../../ui/forms.js';
import { SaveButtons, Section, type Shell } from '../../ui/shell.js';
import { applicationPath, companyPath } from '../paths.js';
import { ConsoleTask } from './frame.js';
import { MarkWarning } from './mark-warning.js';

interface Props {
  shell: Shell;
  target: Application | { companyId: string };
  typed: ApplicationForm;
  problems?: ApplicationProblems;
  hadFile?: boolean;
}

export function ApplicationFormPage({ shell, target, typed, problems, hadFile }: Props): VNode {
  const text = useText();
  const words = text.console;
  const application = 'id' in target ? target : undefined;
  const back = application ? applicationPath(application.id) : '/console';
  const messageFor = (field: keyof ApplicationProblems): string | undefined => {
    const problem = problems?.[field];
    return problem && text.apps.settingProblems[problem];
  };
  return (
    <ConsoleTask
      shell={shell}
      application={application}
      title={application ? words.editApplication : words.register}
      problem={problems && text.common.checkFields}
    >
      <Section>
        <Form action={application ? `${back}/edit` : `${companyPath(target.companyId)}/new-application`} hasFile>
          <MarkWarning application={application} change="details" />
          <Field
            name="name"
            label={words.name}
            hint={words.nameHint}
            autocomplete="off"
            value={typed.name}
            problem={messageFor('name')}
          />
          <Field
            name="description"
            label={words.description}
            hint={words.descriptionHint}
            autocomplete="off"
            optional
            value={typed.description}
            problem={messageFor('description')}
          />
          <Field
            name="privacy_url"
            type="url"
            label={words.privacyUrl}
            hint={words.privacyUrlHint}
            value={typed.privacyUrl}
            problem={messageFor('privacyUrl')}
          />
          <Field
            name="consent_note"
            label={words.consentNote}
            hint={words.consentNoteHint}
            autocomplete="off"
            dir="auto"
            optional
            value={typed.consentNote}
            problem={messageFor('consentNote')}
          />
          <Field
            name="logo"
            type="file"
            accept="image/png,image/jpeg,image/gif"
            data-max-bytes={MAX_LOGO_BYTES}
            data-too-large={text.apps.settingProblems.logoTooLarge}
            label={words.logo}
            hint={words.logoHint}
            optional
            problem={messageFor('logo') ?? (hadFile ? words.chooseLogoAgain : undefined)}
          />
          {application?.logo && <Checkbox name="remove_logo" label={words.removeLogo} checked={false} />}
          <SaveButtons label={text.common.save} cancel={back} />
        </Form>
      </Section>
    </ConsoleTask>
  );
}
