import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { isPluralElement } from '@formatjs/icu-messageformat-parser';
import { SetupError } from '../src/platform/setup-error.js';
import { argumentsOf, partsOf } from '../src/text/compile.js';
import type { Compiled } from '../src/text/languages.js';
import { readMessages } from '../src/text/own-texts.js';
import { builtInLanguages } from '../src/text/tags.js';

// What the build and `npm run generate` make of languages/*.json.

const HEADER = '// Written by `npm run generate` from languages/en.json. Change it there.';

export function compileLanguage(tag: string, english?: Compiled): Compiled {
  const path = `languages/${tag}.json`;
  const messages = readMessages(path, english);
  const needed = pluralFormsOf(tag);
  for (const [key, message] of Object.entries(messages)) {
    const given = argumentsOf(message);
    const lacking = [...argumentsOf(english?.[key] ?? '').keys()].find((name) => !given.has(name));
    if (lacking) throw new SetupError(`${path}, ${key}: It lacks {${lacking}}, which the English has.`);
    for (const { options } of partsOf(message).filter(isPluralElement)) {
      const form = needed.find((name) => !(name in options));
      if (form) throw new SetupError(`${path}, ${key}: Its plural lacks the form "${form}".`);
    }
  }
  return messages;
}

/** Those that a count on a page can reach. */
function pluralFormsOf(tag: string): string[] {
  const rules = new Intl.PluralRules(tag);
  return [...new Set(Array.from({ length: 125 }, (_, count) => rules.select(count)))];
}

/** A key that a language lacks is said in English, and fails a test. */
export function buildLanguages(folder: string): void {
  const english = compileLanguage('en');
  mkdirSync(folder, { recursive: true });
  for (const tag of Object.keys(builtInLanguages))
    writeFileSync(`${folder}/${tag}.json`, JSON.stringify(tag === 'en' ? english : compileLanguage(tag, english)));
}

export function messageTypes(): Record<string, string> {
  const english = compileLanguage('en');
  const declare = (branch: object, prefix: string): string =>
    `{\n${Object.entries(branch)
      .map(
        ([name, value]) =>
          `${name}: ${typeof value === 'string' ? typeOf(english[prefix + name] ?? '') : declare(value, `${prefix}${name}.`)};`,
      )
      .join('\n')}\n}`;
  const tree = JSON.parse(readFileSync('languages/en.json', 'utf8'));
  const sentence =
    'type Sentence<Texts extends string, Counts extends string = never> = (values: Record<Texts, string> & Record<Counts, number>) => string;';
  return { 'src/text/messages.ts': `${HEADER}\n\n${sentence}\n\nexport interface Messages ${declare(tree, '')}\n` };
}

function typeOf(message: Compiled[string]): string {
  const all = [...argumentsOf(message)];
  const namesOf = (wanted: string): string =>
    all.flatMap(([name, kind]) => (kind === wanted ? `'${name}'` : [])).join(' | ');
  const counts = namesOf('number');
  return all.length === 0 ? 'string' : `Sentence<${namesOf('text') || 'never'}${counts && `, ${counts}`}>`;
}
