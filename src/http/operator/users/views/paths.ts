export function userPath({ id }: { id: string }): string {
  return `/admin/users/${id}`;
}
