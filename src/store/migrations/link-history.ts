/** Part of format 2. */
export const linkHistoryStatements: string[] = [
  'alter table authorizations add column optional_scope text',
  'alter table authorizations add column withdrawn_at bigint',
  'alter table authorizations add column used_day integer',
];
