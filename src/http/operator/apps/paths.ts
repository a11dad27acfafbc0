export const APPS = '/admin/apps';
export const HOSTS = '/admin/apps/hosts';
export const REVIEWS = '/admin/reviews';

export function appPath({ id }: { id: string }): string {
  return `${APPS}/${id}`;
}

export function reviewPath({ id }: { id: string }): string {
  return `${REVIEWS}/${id}`;
}

/** Leaves out what is empty. */
export function listPath(path: string, query: Record<string, string | undefined>): string {
  const given = Object.entries(query).filter((entry): entry is [string, string] => Boolean(entry[1]));
  return given.length > 0 ? `${path}?${new URLSearchParams(given)}` : path;
}
