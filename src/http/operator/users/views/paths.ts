export function userPath({ id }: { id: string }): string {
  return `/admin/users/${id}`;
}

export const IMPORT = '/admin/import';
