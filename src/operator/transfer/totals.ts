export interface ImportTotals {
  added: number;
  /** These include the next two. */
  alreadyThere: number;
  /** From what is stored. With `update`, they were changed. */
  differing: number;
  /** The file has another password than the one that the user has set here. */
  keptPasswords: number;
  deletedSince: number;
  refused: number;
  /** These three are among those added. */
  disabled: number;
  unconfirmed: number;
  passwordless: number;
}

export function noTotals(): ImportTotals {
  const counts = { added: 0, alreadyThere: 0, differing: 0, keptPasswords: 0, deletedSince: 0, refused: 0 };
  return { ...counts, disabled: 0, unconfirmed: 0, passwordless: 0 };
}

/** The second part is there only when it has something to say. */
export function summaryOf(totals: ImportTotals, { dryRun, update }: { dryRun: boolean; update?: boolean }): string {
  const { added, alreadyThere, refused, differing, deletedSince } = totals;
  const more = [
    differing > 0 && `${differing} of those already there ${update ? (dryRun ? 'to update' : 'updated') : 'differing'}`,
    deletedSince > 0 && `${deletedSince} left out as deleted since`,
  ].filter(Boolean);
  const main = `${added} ${dryRun ? 'to add' : 'added'}, ${alreadyThere} already there, ${refused} refused`;
  return more.length > 0 ? `${main}. ${more.join(', ')}` : main;
}
