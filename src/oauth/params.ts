import { invalidParameter, missingParameter } from './errors.js';

/** A request's parameters. Each is checked when it is asked for, so unknown ones are ignored whatever they hold. */
export class Params {
  readonly #values: Map<string, string[]> = new Map();

  constructor(entries: Iterable<[string, string]> = []) {
    for (const [name, value] of entries) {
      // RFC 6749 §3.1: an empty parameter counts as absent.
      if (value === '') continue;
      const values = this.#values.get(name);
      if (values) values.push(value);
      else this.#values.set(name, [value]);
    }
  }

  optional(name: string): string | undefined {
    const values = this.all(name);
    // RFC 6749 §3.1: no parameter may come twice.
    if (values.length > 1) throw invalidParameter(name, 'It was sent more than once.');
    return values[0];
  }

  required(name: string, hint?: string): string {
    const value = this.optional(name);
    if (value === undefined) throw missingParameter(name, hint);
    return value;
  }

  toQuery(): string {
    return new URLSearchParams(
      [...this.#values].flatMap(([name, values]) => values.map((value): [string, string] => [name, value])),
    ).toString();
  }

  /** For form fields that do repeat, such as checkboxes. */
  all(name: string): string[] {
    return this.#values.get(name) ?? [];
  }

  /** What a person typed into a field, or '' when they left it empty. */
  text(name: string): string {
    return this.all(name)[0] ?? '';
  }
}
