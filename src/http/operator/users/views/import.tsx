import type { VNode } from 'preact';
import type { ShownUser } from '../../../../operator/transfer/import.js';
import { MAX_LISTED, type UploadState } from '../../../../operator/transfer/upload-state.js';
import { MAX_UPLOAD_BYTES, UPLOAD_LIFE } from '../../../../operator/transfer/uploads.js';
import { MINUTE } from '../../../../platform/clock.js';
import { useText } from '../../../ui/context.js';
import { Button, Field, Form, Notice } from '../../../ui/forms.js';
import { Link } from '../../../ui/layout.js';
import { Action, LinkRow, Row, Rows, SaveButtons, Section, type Shell } from '../../../ui/shell.js';
import { OperatorDetail } from '../../views/frame.js';
import { ImportSettings, type SettingsProblems } from './import-settings.js';
import { IMPORT } from './paths.js';

const MEGABYTES = MAX_UPLOAD_BYTES / 1024 / 1024;

const titles: Record<UploadState['stage'], string> = {
  checking: 'Checking the file',
  checked: 'The dry run is over',
  importing: 'Importing',
  done: 'The import is done',
  stopped: 'The import has stopped',
};

/** The rules' messages name the command's flags. */
const pageWords: [RegExp, string][] = [
  [/add --allow-no-password/, 'say so under More options'],
  [/add --restore-deleted/, 'say so under More options'],
  [/--update changes/, 'updating, under More options, changes'],
  [/give --encoding/, 'give the encoding under More options'],
  [/, or give --map\S*( KEY=email)?/, ''],
  [/ with --pepper\. Check with --try/, ' below, and try a password'],
];

function inPageWords(message: string): string {
  return pageWords.reduce((text, [flag, words]) => text.replace(flag, words), message);
}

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
            hint={`The export of Auth0, Firebase, Keycloak, Supabase, Clerk, Cognito, WordPress, Django, Devise or ASP.NET, or any CSV, JSON or .xlsx with a column of addresses. Up to ${MEGABYTES} MB.`}
            problem={problem}
            data-max-bytes={MAX_UPLOAD_BYTES}
            data-too-large={`This file is over ${MEGABYTES} MB. Split it, or use "foyer users import".`}
          />
          <Field
            name="second_file"
            type="file"
            label="Second export"
            hint={`Such as Auth0’s password hashes, or a table of second factors. It counts toward the ${MEGABYTES} MB.`}
            optional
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

export function ImportPage({
  shell,
  state,
  problems = {},
}: {
  shell: Shell;
  state: UploadState;
  problems?: SettingsProblems;
}): VNode {
  const { number } = useText().format;
  const { id, round, stage, isForReal, totals, findings, trial, settings } = state;
  const { notes = [], questions = [], ignored, warning } = findings ?? {};
  const isRunning = stage === 'checking' || stage === 'importing';
  const isAsking = stage === 'checked' && questions.length > 0;
  const toChange = totals.added + (settings.update ? totals.differing : 0);
  const differing = settings.update ? (isForReal ? 'Updated' : 'To update') : 'Differing';
  const figures = {
    [isForReal ? 'Added' : 'To add']: totals.added,
    'Already there': totals.alreadyThere,
    Refused: totals.refused,
    ...(totals.differing > 0 && { [differing]: totals.differing }),
    ...(totals.deletedSince > 0 && { 'Deleted since': totals.deletedSince }),
  };
  const kept = isForReal ? 'Those who were added stay, so it can be run again.' : 'Nothing was changed.';
  return (
    <OperatorDetail
      shell={shell}
      tab="users"
      title={isAsking ? 'Say how to read the file' : titles[stage]}
      lead={state.fileName}
      problem={state.problem ? `${inPageWords(state.problem)} ${kept}` : Object.values(problems)[0]}
      narrow
    >
      <Section>
        {isRunning && <progress aria-label={titles[stage]} value={state.share} />}
        {isAsking ? (
          <Notice tone="warning">
            {questions.map(({ cause }) => `${cause} `)}
            Nothing can be imported until that is settled below.
          </Notice>
        ) : (
          <dl class="figures">
            {Object.entries(figures).map(([label, count]) => (
              <div key={label}>
                <dt>{label}</dt>
                <dd>{number(count)}</dd>
              </div>
            ))}
          </dl>
        )}
        {totals.added > 0 && (
          <p class="hint">
            Of those {isForReal ? 'added' : 'to add'}: {number(totals.disabled)} disabled, {number(totals.unconfirmed)}{' '}
            unconfirmed, {number(totals.passwordless)} without a password.
          </p>
        )}
        {isRunning && <p class="hint">This page loads itself again. The work goes on if you leave it.</p>}
        {trial && <Notice tone={trial.matches ? 'success' : 'danger'}>{trial.message}</Notice>}
        {warning && stage === 'checked' && <Notice tone="warning">{warning}</Notice>}
        {stage === 'checked' && !isAsking && (
          <Notice tone="info">Nothing is changed yet. The file is kept for {UPLOAD_LIFE / MINUTE} minutes.</Notice>
        )}
        <div class="actions">
          {stage === 'checked' && toChange > 0 && (
            <Form action={`${IMPORT}/latest/import`}>
              <input type="hidden" name="id" value={id} />
              <input type="hidden" name="round" value={round} />
              <Button>Import {toChange === 1 ? '1 user' : `${number(toChange)} users`}</Button>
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
          {[...notes, ...(ignored ? [ignored] : [])].map((note) => (
            <p key={note}>{inPageWords(note)}</p>
          ))}
        </Section>
      )}
      {stage === 'checked' && state.firstUsers.length > 0 && (
        <Section title="The first users" lead="As they would be stored.">
          <Rows>
            {state.firstUsers.map((user) => (
              <Row
                key={user}
                title={String(user.email ?? user.accountId)}
                badge={user.disabled === true && 'Disabled'}
                detail={detailsOf(user)}
              />
            ))}
          </Rows>
        </Section>
      )}
      <RowList
        title="Refused rows"
        lead={`${totals.refused > MAX_LISTED && state.refusals.length > 1 ? `The first ${MAX_LISTED}. ` : ''}Mend them and upload the file again: those who are already there are left as they are.`}
        rows={state.refusals}
      />
      <RowList
        title="Rows to look at"
        lead={state.remarks.length < MAX_LISTED ? undefined : `The first ${MAX_LISTED}.`}
        rows={state.remarks}
      />
      {stage === 'checked' && <ImportSettings state={state} problems={problems} />}
    </OperatorDetail>
  );
}

function detailsOf(user: ShownUser): string {
  const labelled = {
    id: user.accountId,
    username: user.username,
    'postal code': user.postalCode,
    password: user.password,
    claims: user.claims,
  };
  return [
    user.name,
    user.emailVerified ? 'confirmed' : 'unconfirmed',
    ...Object.entries(labelled).map(([label, value]) => value && `${label}: ${value}`),
    user.secondFactor && 'authenticator app',
  ]
    .filter(Boolean)
    .join(' · ');
}

function RowList({ title, lead, rows }: { title: string; lead?: string; rows: UploadState['refusals'] }): VNode | null {
  if (rows.length === 0) return null;
  return (
    <Section title={title} lead={lead}>
      <Rows>
        {rows.map(({ place, text }) => (
          <Row key={place + text} title={place.charAt(0).toUpperCase() + place.slice(1)} detail={inPageWords(text)} />
        ))}
      </Rows>
    </Section>
  );
}
