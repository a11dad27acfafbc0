import { SetupError } from '../../../platform/setup-error.js';
import { type Field, fieldNamed, fields, plainOf } from './fields.js';
import { type Meaning, meanings } from './statuses.js';

/** What the operator has said about columns. A later choice overrides an earlier one. */
export interface Choices {
  columns: { heading: string; field: Field }[];
  values: { heading: string; value: string; meaning: Meaning }[];
}

export const NO_CHOICES: Choices = { columns: [], values: [] };

export function chosenField({ columns }: Choices, heading: string): Field | undefined {
  const named = columns.findLast((choice) => choice.heading === heading);
  return (named ?? columns.findLast((choice) => plainOf(choice.heading) === plainOf(heading)))?.field;
}

/** From the command's `--map`, `--ignore` and `--map-value`. */
export function parseChoices(maps: string[], ignored: string[], valueMaps: string[]): Choices {
  const columns = maps.map((typed) => {
    const [, heading, name = ''] = /^(.+)=([^=]*)$/s.exec(typed.trim()) ?? [];
    const field = fieldNamed(name);
    if (!heading || !field)
      throw new SetupError(
        `--map "${typed}" is not COLUMN=FIELD. The field is one of: ${fields.join(', ')}, or claims.NAME.`,
      );
    return { heading: heading.trim(), field };
  });
  const values = valueMaps.map((typed) => {
    const [, heading, value = '', name = ''] = /^(.+):([^:]*)=([^=]*)$/s.exec(typed.trim()) ?? [];
    const meaning = meanings.find((known) => known === plainOf(name));
    if (!heading || !meaning)
      throw new SetupError(
        `--map-value "${typed}" is not COLUMN:VALUE=MEANING. The meaning is one of: ${meanings.join(', ')}.`,
      );
    return { heading: heading.trim(), value: value.trim(), meaning };
  });
  return { columns: [...columns, ...ignored.map((heading) => ({ heading, field: 'ignore' as const }))], values };
}
