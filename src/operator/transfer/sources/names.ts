/** What `--from` takes. Apart from the sources, which load only for an import. */
export const sourceTitles = {
  auth0: 'Auth0',
  firebase: 'Firebase',
  keycloak: 'Keycloak',
  supabase: 'Supabase',
  clerk: 'Clerk',
  cognito: 'Cognito',
  wordpress: 'WordPress',
  django: 'Django',
  devise: 'Rails Devise',
  aspnet: 'ASP.NET Core Identity',
  plain: 'A plain list',
} as const;

export type SourceName = keyof typeof sourceTitles;

/** By its name or its title, or a word of that. */
export function sourceNamed(typed: string): SourceName | undefined {
  const plain = typed.toLowerCase().replace(/[^a-z0-9]/g, '');
  const names = Object.keys(sourceTitles) as SourceName[];
  if (/^(csv|tsv|jsonl?|xlsx|foyer|generic)$/.test(plain)) return 'plain';
  return plain === 'rails' ? 'devise' : names.find((name) => plain.includes(name));
}
