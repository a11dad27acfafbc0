const NULL = /^(NULL|null|\(null\)|\[NULL\]|<null>|\\N)$/;
const NEEDS_GUARD = /^'*([=+\-@\t\r]|(NULL|null|\(null\)|\[NULL\]|<null>|\\N)$)/;

/** How SQL clients write an empty cell. */
function isNullWord(text: string): boolean {
  return NULL.test(text);
}

/** An apostrophe makes text of a cell that a spreadsheet would run as a formula, or that would be read as empty. */
export function guardCell(text: string): string {
  return NEEDS_GUARD.test(text) ? `'${text}` : text;
}

/** What a table's cell stands for. */
export function textOfCell(cell: string): string {
  const text = cell.trim();
  if (isNullWord(text)) return '';
  if (text.startsWith("'")) return NEEDS_GUARD.test(text) ? text.slice(1) : text;
  // ="02134" makes a spreadsheet keep a zero, and the parser leaves the quotes on a cell that starts with a space.
  return cell.includes('"') ? (/^(?:\s*=|\s+)"(.*)"\s*$/.exec(cell)?.[1] ?? text) : text;
}
