import { type ZodType, z } from 'zod';
import { hasControlCharacter } from '../../platform/typed-text.js';
import type { Keyset } from '../../store/apps/listings.js';
import { type Answer, input, text } from './shapes.js';

const MAX_PAGE_SIZE = 1000;
export const CURSOR_ADVICE = 'Send the nextCursor of the page before, as it came.';

export interface Page<Item> {
  items: Item[];
  nextCursor: string | null;
}

export const limit: ZodType<number> = text
  .transform((typed) => (/^\d+$/.test(typed) ? Number(typed) : 0))
  .refine((size) => size >= 1 && size <= MAX_PAGE_SIZE, `Use 1 to ${MAX_PAGE_SIZE}.`)
  .default(100)
  .meta({ type: 'integer', minimum: 1, maximum: MAX_PAGE_SIZE, description: 'How many items a page has at most.' });

/** A parameter that is looked up. PostgreSQL would refuse some control characters. */
export const queryText: z.ZodString = text.refine(
  (typed) => !hasControlCharacter(typed),
  'Remove the control character.',
);

export const CURSOR_NOTE = 'The `nextCursor` of the page before.';

const cursorOf = (id: string): string => Buffer.from(id).toString('base64url');
const idIn = (cursor: string): string => Buffer.from(cursor, 'base64url').toString();

export const pageFields = {
  limit,
  cursor: text
    .refine((cursor) => cursorOf(idIn(cursor)) === cursor && !hasControlCharacter(idIn(cursor)), CURSOR_ADVICE)
    .optional()
    .describe(CURSOR_NOTE),
};

export const pageQuery = input('PageOptions', pageFields);

export function pageOf<Item>(item: Answer<Item>): Answer<Page<Item>> {
  const schema = z.object({ items: z.array(item.schema), nextCursor: z.string().nullable() });
  return { ...item, schema, isPage: true };
}

/** A cursor holds the last id of a page, so a page costs the same wherever it is, and no item is met twice. */
export async function readPage<Item extends { id: string }>(
  { limit, cursor = '' }: { limit: number; cursor?: string },
  read: (keyset: Keyset) => Promise<Item[]>,
): Promise<Page<Item>> {
  const found = await read({ after: idIn(cursor), limit: limit + 1 });
  const last = found.length > limit ? found[limit - 1] : undefined;
  return { items: found.slice(0, limit), nextCursor: last ? cursorOf(last.id) : null };
}

/** The same for what only the operator makes, which is few enough to be read whole. */
export function pageAmong<Item extends { id: string }>(
  query: { limit: number; cursor?: string },
  all: Item[],
): Promise<Page<Item>> {
  return readPage(query, async ({ after }) =>
    all.filter(({ id }) => id > after).sort((a, b) => (a.id < b.id ? -1 : 1)),
  );
}
