export interface Page<Item> {
  items: Item[];
  /** Null on the last page. */
  nextCursor: string | null;
}

export function withQuery(path: string, parameters: object): string {
  const given = Object.entries(parameters)
    .filter(([, value]) => value !== undefined && value !== null)
    .map(([name, value]): [string, string] => [name, String(value instanceof Date ? value.toJSON() : value)]);
  return given.length > 0 ? `${path}?${new URLSearchParams(given)}` : path;
}

/** Reads each page only when its items are wanted. */
export async function* itemsOf<Item>(read: (cursor: string | null) => Promise<Page<Item>>): AsyncIterable<Item> {
  let cursor: string | null = null;
  do {
    const page: Page<Item> = await read(cursor);
    yield* page.items;
    cursor = page.nextCursor;
  } while (cursor);
}
