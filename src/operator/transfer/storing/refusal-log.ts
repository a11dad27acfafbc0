import type { Row } from '../columns/column-set.js';

export type RowPlace = Pick<Row, 'file' | 'line' | 'where'>;

/** Up to this many, each is named even so. */
const FEW = 2;

/** Holds refusals back while every row fails in the same way: that is one fault of the file, and gets one message. */
export class RefusalLog {
  /** Runs of rows whose numbers follow one another, so that a million take no room. */
  #held: { first: RowPlace; count: number }[] | undefined = [];
  #cause: string | undefined;

  constructor(readonly tell: (place: RowPlace, cause: string) => void) {}

  add({ file, line, where }: RowPlace, cause: string): void {
    this.#cause ??= cause;
    if (cause !== this.#cause) this.release();
    const last = this.#held?.at(-1);
    if (last?.first.file === file && placeAfter(last.first, last.count).where === where) last.count++;
    else if (this.#held) this.#held.push({ first: { file, line, where }, count: 1 });
    else this.tell({ file, line, where }, cause);
  }

  /** Some row has fared otherwise. */
  release(): void {
    for (const { first, count } of this.#held ?? [])
      for (let step = 0; step < count; step++) this.tell(placeAfter(first, step), this.#cause ?? '');
    this.#held = undefined;
  }

  end(): void {
    const total = this.#held?.reduce((sum, { count }) => sum + count, 0) ?? 0;
    const first = this.#held?.[0]?.first;
    if (first && total > FEW) this.tell({ ...first, where: `each of its ${total} rows` }, this.#cause ?? '');
    else this.release();
  }
}

function placeAfter({ file, line, where }: RowPlace, steps: number): RowPlace {
  return { file, line: line + steps, where: where.replace(/\d+$/, (number) => String(Number(number) + steps)) };
}
