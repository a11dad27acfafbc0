import type { Position } from '../../store/apps/reviews.js';

const PER_PAGE = 25;

export interface Page<Item> {
  items: Item[];
  /** The cursor of the page after it, if there is one. */
  next: string | undefined;
}

/** A cursor that cannot be read gives the first page. */
export async function pageAt<Item>(
  cursor: string,
  read: (limit: number, after: Position | undefined) => Promise<Item[]>,
  positionOf: (item: Item) => Position,
): Promise<Page<Item>> {
  const [, time, id] = /^(\d{1,15})-([!-~]+)$/.exec(cursor) ?? [];
  const found = await read(PER_PAGE + 1, id ? { time: Number(time), id } : undefined);
  const items = found.slice(0, PER_PAGE);
  const last = found.length > PER_PAGE ? positionOf(items.at(-1) as Item) : undefined;
  return { items, next: last && `${last.time}-${last.id}` };
}
