import {
  isArgumentElement,
  isLiteralElement,
  isNumberElement,
  isPluralElement,
  isPoundElement,
  type MessageFormatElement,
  parse,
} from '@formatjs/icu-messageformat-parser';
import { reasonOf } from '../platform/setup-error.js';
import type { Compiled } from './languages.js';

// From a translator's JSON to parsed ICU messages, checked against English. The build and `--texts` both use it.

export type Arguments = Map<string, 'text' | 'number'>;

/** Its message names the key and the remedy. The caller adds the file. */
export class TextMistake extends Error {
  override readonly name: string = 'TextMistake';
}

const MAX_MESSAGE_LENGTH = 2000;
const MAX_DEPTH = 6;

/** Takes nested keys and dotted ones. An empty message is one that is not translated yet, and is left out. */
export function compile(json: unknown, english?: Compiled): Compiled {
  const compiled: Compiled = {};
  for (const [key, source] of entriesOf(json, '', 0)) {
    if (english && !Object.hasOwn(english, key)) throw new TextMistake(`${key}: ${adviceOnKey(key, english)}`);
    if (Object.hasOwn(compiled, key)) throw new TextMistake(`${key}: This key is here twice. Keep one.`);
    if (source.trim() === '') continue;
    const parts = parsed(key, source);
    if (english) checkArguments(key, parts, argumentsOf(english[key] ?? ''));
    compiled[key] = parts.every(isLiteralElement) ? parts.map(({ value }) => value).join('') : parts;
  }
  return compiled;
}

export function argumentsOf(message: Compiled[string]): Arguments {
  const found: Arguments = new Map();
  for (const part of partsOf(message))
    if (isPluralElement(part) || isNumberElement(part)) found.set(part.value, 'number');
    else if (isArgumentElement(part) && !found.has(part.value)) found.set(part.value, 'text');
  return found;
}

/** Those inside a plural's forms too. */
export function partsOf(message: Compiled[string]): MessageFormatElement[] {
  if (typeof message === 'string') return [];
  return message.flatMap((part) => [
    part,
    ...(isPluralElement(part) ? Object.values(part.options).flatMap(({ value }) => partsOf(value)) : []),
  ]);
}

function entriesOf(json: unknown, key: string, depth: number): [key: string, source: string][] {
  if (typeof json === 'string' && key) return [[key, json]];
  if (typeof json !== 'object' || json === null || Array.isArray(json) || depth > MAX_DEPTH)
    throw new TextMistake(
      key
        ? `${key}: Expected text in quotes.`
        : 'Expected keys with messages, such as {"signIn": {"title": "Log in"}}.',
    );
  return Object.entries(json)
    .filter(([name]) => key !== '' || !name.startsWith('$'))
    .flatMap(([name, value]) => entriesOf(value, key ? `${key}.${name}` : name, depth + 1));
}

function parsed(key: string, source: string): MessageFormatElement[] {
  if (source.length > MAX_MESSAGE_LENGTH)
    throw new TextMistake(`${key}: Use at most ${MAX_MESSAGE_LENGTH} characters.`);
  try {
    // One line, since it may become a mail's subject. Other spaces, such as no-break ones, are the translator's.
    return parse(
      source
        .toWellFormed()
        .replace(/ *\p{Cc}[ \p{Cc}]*/gu, ' ')
        .trim(),
      { ignoreTag: true },
    );
  } catch (error) {
    const cause = reasonOf(error).toLowerCase().replaceAll('_', ' ');
    throw new TextMistake(`${key}: This is no ICU message (${cause}). Close each brace, and write a plain one as '{'.`);
  }
}

function checkArguments(key: string, message: MessageFormatElement[], known: Arguments): void {
  const names = [...known.keys()].map((name) => `{${name}}`);
  const refuse = (reason: string): never => {
    throw new TextMistake(`${key}: ${reason}`);
  };
  for (const part of partsOf(message)) {
    if (isPoundElement(part)) continue;
    if (isLiteralElement(part)) {
      const swallowed = [...known.keys()].find((name) => part.value.includes(`{${name}`));
      if (swallowed) refuse(`The ' before {${swallowed}} makes it plain text. Write ’, or two of them.`);
    } else if (!known.has(part.value))
      refuse(
        `There is no {${part.value}} here. ${names.length > 0 ? `Use: ${names.join(', ')}.` : 'It takes no arguments.'}`,
      );
    else if (!isArgumentElement(part) && !isCount(part, known)) refuse(`Write {${part.value}} without a format.`);
  }
}

/** A number's own style is left out, since a wrong one would fail only when the page is shown. */
function isCount(part: MessageFormatElement, known: Arguments): boolean {
  return (isPluralElement(part) || (isNumberElement(part) && !part.style)) && known.get(part.value) === 'number';
}

function adviceOnKey(key: string, english: Compiled): string {
  const loose = (text: string): string => text.toLowerCase().replace(/[\s_-]/g, '');
  const meant = Object.keys(english).find((known) => loose(known) === loose(key) || known.startsWith(`${key}.`));
  return `There is no such message. ${meant ? `Did you mean ${meant}?` : 'The keys are those of languages/en.json in the package.'}`;
}
