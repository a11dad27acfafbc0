import type { VNode } from 'preact';
import { chosenField } from '../../../../operator/transfer/columns/choices.js';
import type { Field as ImportField } from '../../../../operator/transfer/columns/fields.js';
import type { Meaning } from '../../../../operator/transfer/columns/statuses.js';
import { sourceTitles } from '../../../../operator/transfer/sources/names.js';
import type { UploadState } from '../../../../operator/transfer/upload-state.js';
import { Button, Checkbox, CodeArea, Field, FieldProblem, Form } from '../../../ui/forms.js';
import { Section } from '../../../ui/shell.js';
import { IMPORT } from './paths.js';

export type SettingsProblems = Partial<Record<'encoding' | 'hash_config', string>>;

/** Their answers have to fit into one form. */
const MAX_MENUS = 200;

const fieldTitles: Record<Exclude<ImportField, `claims.${string}`>, string> = {
  ignore: 'Leave it out',
  email: 'Email address',
  name: 'Name',
  given_name: 'First name',
  family_name: 'Last name',
  username: 'Username',
  picture: 'Picture',
  postal_code: 'Postal code',
  account_id: 'Account id',
  password: 'Password',
  password_hash: 'Password hash',
  totp_secret: 'Authenticator secret',
  second_factor: 'Has a second factor',
  google_id: 'Id at Google',
  disabled: 'Disabled, if set',
  disabled_until: 'Disabled until this date',
  active: 'Active, if set',
  status: 'Status, as a word',
  email_verified: 'Address confirmed, if set',
  email_unverified: 'Address unconfirmed, if set',
  claims: 'Claims, as JSON',
};

const meaningTitles: Record<Meaning, string> = {
  active: 'Active',
  disabled: 'Disabled',
  confirmed: 'Address confirmed',
  unconfirmed: 'Address unconfirmed',
};

interface ColumnMenu {
  name: string;
  heading: string;
  /** Undefined while it waits for an answer. */
  field: ImportField | undefined;
  problem: string | undefined;
}

/** Those in question come first, and then those that are read. */
export function columnMenusOf({ findings }: UploadState): ColumnMenu[] {
  const { columns = [], questions = [] } = findings ?? {};
  const orderOf = ({ field, problem }: ColumnMenu): number => (problem ? 0 : field === 'ignore' ? 2 : 1);
  return columns
    .map(({ heading, field }, index) => {
      const problem = questions.find((question) => question.heading === heading && !question.values)?.cause;
      return { name: `column_${index}`, heading, field: problem ? undefined : field, problem };
    })
    .sort((a, b) => orderOf(a) - orderOf(b))
    .slice(0, MAX_MENUS);
}

export function valueMenusOf({ findings }: UploadState): { name: string; heading: string; value: string }[] {
  const open = (findings?.questions ?? []).flatMap(({ heading = '', values = [] }) =>
    values.map((value) => ({ heading, value })),
  );
  const all = [...(findings?.answered ?? []), ...open];
  return all.slice(0, MAX_MENUS).map(({ heading, value }, index) => ({ name: `value_${index}`, heading, value }));
}

interface MenuProps {
  name: string;
  label: string;
  titles: Record<string, string>;
  chosen: string | undefined;
  /** What stands for no choice. */
  none?: string;
  problem?: string;
}

function Menu({ name, label, titles, chosen = '', none, problem }: MenuProps): VNode {
  return (
    <div class="field menu">
      <label for={name}>
        <bdi>{label}</bdi>
      </label>
      <select
        id={name}
        name={name}
        aria-invalid={problem ? true : undefined}
        aria-describedby={problem && `${name}-problem`}
      >
        {Object.entries(none || !chosen ? { '': none ?? 'Choose…', ...titles } : titles).map(([value, title]) => (
          <option key={value} value={value} selected={value === chosen}>
            {title}
          </option>
        ))}
      </select>
      {problem && <FieldProblem id={`${name}-problem`}>{problem}</FieldProblem>}
    </div>
  );
}

function ColumnMenus({ state, menus }: { state: UploadState; menus: ColumnMenu[] }): VNode {
  return (
    <div class="menus">
      {menus.map(({ name, heading, field, problem }) => {
        const chosen =
          state.settings.choices.columns.some((choice) => choice.heading === heading) && !problem
            ? chosenField(state.settings.choices, heading)
            : field;
        const claim = chosen?.startsWith('claims.')
          ? chosen
          : `claims.${heading.replace(/[^!-~]+/g, '_').slice(0, 200)}`;
        const titles = { ...fieldTitles, [claim]: `The claim ${claim.slice('claims.'.length, 40)}` };
        return <Menu key={name} name={name} label={heading} titles={titles} chosen={chosen} problem={problem} />;
      })}
    </div>
  );
}

/** What the command takes as flags. Sending it starts another dry run. */
export function ImportSettings({ state, problems }: { state: UploadState; problems: SettingsProblems }): VNode {
  const { id, round, settings, findings } = state;
  const { questions = [], sheets = [] } = findings ?? {};
  const causeOf = (need: string): string | undefined => questions.find(({ needs }) => needs === need)?.cause;
  const menus = columnMenusOf(state);
  const ignored = menus.filter(({ field }) => field === 'ignore');
  const secret = { type: 'password', autocomplete: 'new-password', optional: true } as const;
  const hasOptions = settings.update || settings.restoreDeleted || settings.allowNoPassword || settings.encoding;
  return (
    <Section title="How each column is read" lead="A change counts once you have checked again.">
      <Form action={`${IMPORT}/latest/check`}>
        <input type="hidden" name="id" value={id} />
        <input type="hidden" name="round" value={round} />
        <div class="menus">
          <Menu
            name="from"
            label="Exported from"
            titles={sourceTitles}
            chosen={settings.from}
            none="As Foyer finds it"
          />
          {sheets.length > 0 && (
            <Menu
              name="sheet"
              label="Sheet"
              titles={Object.fromEntries(sheets.map((sheet) => [sheet, sheet]))}
              chosen={settings.sheet}
              problem={causeOf('sheet')}
            />
          )}
        </div>
        {(causeOf('signerKey') || settings.hasHashConfig) && (
          <CodeArea
            name="hash_config"
            label="Firebase’s password hash parameters"
            hint={
              settings.hasHashConfig
                ? 'Foyer has them. Leave this empty to keep them.'
                : 'Copy them from the menu of the Users tab in Firebase’s console.'
            }
            problem={problems.hash_config ?? causeOf('signerKey')}
          />
        )}
        <ColumnMenus state={state} menus={menus.filter(({ field }) => field !== 'ignore')} />
        {valueMenusOf(state).length > 0 && (
          <div class="menus">
            {valueMenusOf(state).map(({ name, heading, value }) => {
              const chosen = settings.choices.values.find(
                (it) => it.heading === heading && it.value === value,
              )?.meaning;
              const label = `${value ? `“${value}”` : 'An empty cell'} in ${heading}`;
              const problem = chosen ? undefined : 'Say what this means.';
              return (
                <Menu key={name} name={name} label={label} titles={meaningTitles} chosen={chosen} problem={problem} />
              );
            })}
          </div>
        )}
        {ignored.length > 0 && (
          <details open={!menus.some(({ field }) => field === 'email')}>
            <summary>{ignored.length === 1 ? '1 column is' : `${ignored.length} columns are`} left out</summary>
            <ColumnMenus state={state} menus={ignored} />
          </details>
        )}
        <details open={Boolean(causeOf('pepper') || settings.hasPepper || state.trial)}>
          <summary>Give a pepper, or try a password</summary>
          <div class="more">
            <Field
              {...secret}
              name="pepper"
              label="Pepper"
              hint={
                settings.hasPepper
                  ? 'Foyer has one. Leave this empty to keep it.'
                  : 'What the old system added to each password, as Devise can.'
              }
              problem={causeOf('pepper')}
            />
            {settings.hasPepper && <Checkbox name="no_pepper" label="Use no pepper after all" checked={false} />}
            <Field
              name="try_email"
              label="Address to try"
              inputmode="email"
              autocomplete="off"
              autocapitalize="none"
              optional
            />
            <Field
              {...secret}
              name="try_password"
              label="Its password"
              hint="It is checked against that user’s row, so a wrong pepper or key shows now."
            />
          </div>
        </details>
        <details open={Boolean(hasOptions || problems.encoding || state.totals.differing || state.totals.deletedSince)}>
          <summary>More options</summary>
          <div class="more">
            <Checkbox
              name="update"
              label="Update the users that differ"
              hint="A password that was changed here stays."
              checked={settings.update === true}
            />
            <Checkbox
              name="restore_deleted"
              label="Bring back users who were deleted here"
              checked={settings.restoreDeleted === true}
            />
            <Checkbox
              name="allow_no_password"
              label="Users without a password sign in elsewhere"
              hint="At your site or at a provider. Each needs an account id, and cannot reset a password here."
              checked={settings.allowNoPassword === true}
            />
            <Field
              name="encoding"
              label="Encoding"
              hint="Such as windows-1251, where it is not UTF-8, UTF-16 or Windows-1252."
              value={settings.encoding}
              problem={problems.encoding}
              autocapitalize="none"
              optional
            />
          </div>
        </details>
        <div class="actions">
          <Button look={questions.length > 0 ? 'primary' : 'secondary'}>Check again</Button>
        </div>
      </Form>
    </Section>
  );
}
