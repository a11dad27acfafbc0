import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import type { MessageFormatElement } from '@formatjs/icu-messageformat-parser';
import { builtInLanguages, nearestOf } from './tags.js';

/** By key, such as `signIn.title`: a message without arguments as it reads, and any other as parsed ICU. */
export type Compiled = Record<string, string | MessageFormatElement[]>;

/** The languages of one server. */
export interface Languages {
  /** In the switcher's order. */
  offered: string[];
  usual: string;
  /** The operator's own messages, by language. */
  own: Map<string, Compiled>;
}

/** What one visitor has said of their language, from the strongest to the weakest. Each is on offer. */
export interface LanguageWishes {
  /** With the switcher. */
  chosen?: string;
  /** By the app. */
  asked?: string;
  /** In their account. */
  saved?: string;
  /** By the browser. */
  accepted?: string;
}

export function strongestOf({ chosen, asked, saved, accepted }: LanguageWishes = {}): string | undefined {
  return chosen ?? asked ?? saved ?? accepted;
}

/** As `npm run build` compiled it. */
export function readBuiltIn(tag: string): Compiled {
  return JSON.parse(readFileSync(createRequire(import.meta.url).resolve(`#assets/languages/${tag}.json`), 'utf8'));
}

export interface Layer {
  language: string;
  messages: Compiled;
}

/** Where a language's messages come from, the first that has a key winning. English is the last resort. */
export function layersOf({ own }: Languages, tag: string, read: (tag: string) => Compiled = readBuiltIn): Layer[] {
  const base = nearestOf([tag], Object.keys(builtInLanguages)) ?? 'en';
  return [...new Set([tag, base, 'en'])].flatMap((language) =>
    [own.get(language), Object.hasOwn(builtInLanguages, language) && read(language)].flatMap((messages) =>
      messages ? { language, messages } : [],
    ),
  );
}
