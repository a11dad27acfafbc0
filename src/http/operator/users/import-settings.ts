import type { Params } from '../../../oauth/params.js';
import type { Choices } from '../../../operator/transfer/columns/choices.js';
import { fieldNamed } from '../../../operator/transfer/columns/fields.js';
import { meanings } from '../../../operator/transfer/columns/statuses.js';
import { checkedEncoding } from '../../../operator/transfer/reading/text-stream.js';
import { parseHashConfig } from '../../../operator/transfer/rows/hash-config.js';
import { sourceNamed } from '../../../operator/transfer/sources/names.js';
import type { UploadSettings, UploadState } from '../../../operator/transfer/upload-state.js';
import { SetupError } from '../../../platform/setup-error.js';
import { columnMenusOf, type SettingsProblems, valueMenusOf } from './views/import-settings.js';

/** Only a menu that was changed is a choice, so that the others follow a change of the source. */
function choicesIn(state: UploadState, form: Params): Choices {
  const changed = columnMenusOf(state).flatMap(({ name, heading, field: shown }) => {
    const field = fieldNamed(form.text(name));
    return field && field !== shown ? [{ heading, field }] : [];
  });
  const earlier = state.settings.choices.columns.filter(({ heading }) => !changed.some((it) => it.heading === heading));
  const values = valueMenusOf(state).flatMap(({ name, heading, value }) => {
    const meaning = meanings.find((known) => known === form.text(name));
    return meaning ? [{ heading, value, meaning }] : [];
  });
  return { columns: [...earlier, ...changed], values };
}

export function readSettingsForm(
  state: UploadState,
  form: Params,
): { settings: UploadSettings; problems: SettingsProblems } {
  const problems: SettingsProblems = {};
  function parsed<Value>(name: keyof SettingsProblems, parse: (text: string) => Value): Value | undefined {
    try {
      return form.text(name).trim() ? parse(form.text(name).trim()) : undefined;
    } catch (error) {
      if (!(error instanceof SetupError)) throw error;
      problems[name] = error.message;
      return undefined;
    }
  }
  const trial = { email: form.text('try_email').trim(), password: form.text('try_password') };
  const settings: UploadSettings = {
    from: sourceNamed(form.text('from')),
    sheet: form.text('sheet') || undefined,
    choices: choicesIn(state, form),
    encoding: parsed('encoding', checkedEncoding),
    hashConfig: parsed('hash_config', (text) => parseHashConfig(text, 'This')),
    // An empty one takes the earlier one away.
    pepper: form.text('pepper') || (form.text('no_pepper') ? '' : undefined),
    trial: trial.email ? trial : undefined,
    allowNoPassword: form.text('allow_no_password') !== '',
    update: form.text('update') !== '',
    restoreDeleted: form.text('restore_deleted') !== '',
  };
  return { settings, problems };
}
