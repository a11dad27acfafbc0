import { plainOf } from '../columns/fields.js';
import type { Values } from '../reading/entries.js';
import { aspNet, aspNetTokens } from './aspnet.js';
import { auth0, auth0Hashes } from './auth0.js';
import { clerk } from './clerk.js';
import { cognito } from './cognito.js';
import { devise } from './devise.js';
import { django, djangoDump } from './django.js';
import { firebase } from './firebase.js';
import { keycloak } from './keycloak.js';
import type { SourceName } from './names.js';
import type { Source } from './source.js';
import { supabase, supabaseFactors } from './supabase.js';
import { wordPress } from './wordpress.js';

export const plain: Source = { title: 'a plain list of users', fits: () => false };

/** Each product's files, with its usual one last. */
const sources: Record<SourceName, Source[]> = {
  auth0: [auth0Hashes, auth0],
  firebase: [firebase],
  keycloak: [keycloak],
  supabase: [supabaseFactors, supabase],
  clerk: [clerk],
  cognito: [cognito],
  wordpress: [wordPress],
  django: [djangoDump, django],
  devise: [devise],
  aspnet: [aspNetTokens, aspNet],
  plain: [plain],
};

export function sourcesFrom(name: SourceName | undefined): Source[] {
  return name ? sources[name] : Object.values(sources).flat();
}

/** `first` are a file's first records. */
export function sourceOf(first: Values[], name: SourceName | undefined): Source {
  const keys = new Set(first.flatMap((record) => Object.keys(record)).map(plainOf));
  const has = (...wanted: string[]): boolean => wanted.every((key) => keys.has(key));
  return sourcesFrom(name).find((source) => source.fits(has, first)) ?? (name && sources[name].at(-1)) ?? plain;
}
