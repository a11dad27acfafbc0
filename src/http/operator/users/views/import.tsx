import type { VNode } from 'preact';
import { MAX_UPLOAD_BYTES, UPLOAD_LIFE, type UploadState } from '../../../../operator/transfer/uploads.js';
import { MINUTE } from '../../../../platform/clock.js';
import { useText } from '../../../ui/context.js';
import { Button, Checkbox, Field, Form, Notice } from '../../../ui/forms.js';
import { Link } from '../../../ui/layout.js';
import { Action, LinkRow, Row, Rows, SaveButtons, Section, type Shell } from '../../../ui/shell.js';
import { OperatorDetail } from '../../views/frame.js';

export const IMPORT = '/admin/import';
const MEGABYTES = MAX_UPLOAD_BYTES / 1024 / 1024;

const titles: Record<UploadState['stage'], string> = {
  checking: 'Checking the file',
  checked: 'The dry run is over',
  importing: 'Importing',
  done: 'The import is done',
  stopped: 'The import has stopped',
};

export function ChooseFilePage({
  shell,
  latest,
  problem,
}: {
  shell: Shell;
  latest?: UploadState;
  problem?: string;
}): VNode {
  return (
    <OperatorDetail
      shell={shell}
      tab="users"
      title="Import users"
      lead="A dry run comes first, and changes nothing."
      narrow
    >
      <Section>
        <Form action={IMPORT} hasFile>
          <Field
            name="file"
            type="file"
            label="File"
            hint={`CSV or JSON Lines, up to ${MEGABYTES} MB. It needs an email column, and a password_hash or password column.`}
            problem={problem}
            data-max-bytes={MAX_UPLOAD_BYTES}
            data-too-large={`This file is over ${MEGABYTES} MB. Split it, or use "foyer users import".`}
          />
          <Checkbox
            name="allow_no_password"
            label="Also add users who have no password"
            hint="For people who sign in at your site or at a provider. Each needs an account id."
            checked={false}
          />
          <SaveButtons label="Check the file" cancel="/admin/users" />
        </Form>
      </Section>
      {latest && (
        <Section title="Your last file">
          <Rows>
            <LinkRow to={`${IMPORT}/latest`} title={latest.fileName} detail={titles[latest.stage]} />
          </Rows>
        </Section>
      )}
    </OperatorDetail>
  );
}

export function ImportPage({ shell, state }: { shell: Shell; state: UploadState }): VNode {
  const { number } = useText().format;
  const { id, stage, isForReal, totals, notes, refusals } = state;
  const isRunning = stage === 'checking' || stage === 'importing';
  const figures = {
    [isForReal ? 'Added' : 'To add']: totals.added,
    'Already there': totals.alreadyThere,
    Refused: totals.refused,
  };
  const kept = isForReal ? 'Those who were added stay, so it can be run again.' : 'Nothing was changed.';
  return (
    <OperatorDetail
      shell={shell}
      tab="users"
      title={titles[stage]}
      lead={state.fileName}
      problem={state.problem && `${state.problem} ${kept}`}
      narrow
    >
      <Section>
        {isRunning && <progress aria-label={titles[stage]} value={state.share} />}
        <dl class="figures">
          {Object.entries(figures).map(([label, count]) => (
            <div key={label}>
              <dt>{label}</dt>
              <dd>{number(count)}</dd>
            </div>
          ))}
        </dl>
        {isRunning && <p class="hint">This page loads itself again. The work goes on if you leave it.</p>}
        {stage === 'checked' && (
          <Notice tone="info">Nothing is changed yet. The file is kept for {UPLOAD_LIFE / MINUTE} minutes.</Notice>
        )}
        <div class="actions">
          {stage === 'checked' && totals.added > 0 && (
            <Form action={`${IMPORT}/latest/import`}>
              <input type="hidden" name="id" value={id} />
              <Button>Import {totals.added === 1 ? '1 user' : `${number(totals.added)} users`}</Button>
            </Form>
          )}
          {isRunning || stage === 'checked' ? (
            <Action
              action={`${IMPORT}/latest/cancel`}
              values={{ id }}
              label={stage === 'importing' ? 'Stop' : 'Cancel'}
            />
          ) : (
            <Link to={IMPORT} look="button secondary">
              Choose another file
            </Link>
          )}
        </div>
      </Section>
      {notes.length > 0 && (
        <Section title="How the file was read">
          {notes.map((note) => (
            <p key={note}>{note}</p>
          ))}
        </Section>
      )}
      {refusals.length > 0 && (
        <Section
          title="Refused rows"
          lead={`${totals.refused > refusals.length ? `The first ${refusals.length}. ` : ''}Mend them and upload the file again: those who are already there are left as they are.`}
        >
          <Rows>
            {refusals.map(({ line, cause }) => (
              <Row key={line} title={`Line ${line}`} detail={cause} />
            ))}
          </Rows>
        </Section>
      )}
    </OperatorDetail>
  );
}
