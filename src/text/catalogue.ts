import { IntlMessageFormat } from 'intl-messageformat';
import { MINUTE, SECOND } from '../platform/clock.js';
import { type EnglishOnly, englishOnly } from './en/index.js';
import { type Formats, formatsOf, isolated } from './formats.js';
import { type Compiled, type Languages, type Layer, layersOf, readBuiltIn } from './languages.js';
import type { Messages } from './messages.js';
import { directionOf } from './tags.js';

/** All the words of one language. Nothing here is markup: whatever is put into a sentence stays text. */
export interface Catalogue extends Messages, EnglishOnly {
  language: string;
  direction: 'ltr' | 'rtl';
  format: Formats;
}

type Values = Record<string, string | number>;

/** One of several that are picked by a key, of which only some have arguments. */
export type Message<Given> = string | ((values: Given) => string);

export function say<Given>(message: Message<Given>, values: Given): string {
  return typeof message === 'string' ? message : message(values);
}

/** `wait` is in milliseconds. */
export function sayWait(messages: Messages['common']['slowed'], wait: number): string {
  return wait < MINUTE
    ? messages.seconds({ count: Math.ceil(wait / SECOND) })
    : messages.minutes({ count: Math.ceil(wait / MINUTE) });
}

const files = new Map<string, Compiled>();
const catalogues = new WeakMap<Languages, Map<string, Catalogue>>();

function readOnce(tag: string): Compiled {
  const messages = files.get(tag) ?? readBuiltIn(tag);
  files.set(tag, messages);
  return messages;
}

/** A language is read when it is first asked for. */
export function catalogueOf(languages: Languages, tag: string = languages.usual): Catalogue {
  const made = catalogues.get(languages) ?? new Map<string, Catalogue>();
  const catalogue = made.get(tag) ?? makeCatalogue(layersOf(languages, tag, readOnce), tag);
  catalogues.set(languages, made.set(tag, catalogue));
  return catalogue;
}

/** The login button's, for each language on offer, without keeping all those languages in memory. */
export function buttonLabelsOf(languages: Languages, brand: string): Record<string, string> {
  const read = (tag: string): Compiled => files.get(tag) ?? readBuiltIn(tag);
  return Object.fromEntries(
    languages.offered.map((tag) => [
      tag,
      formatterOf(layersOf(languages, tag, read), 'common.loginWith', directionOf(tag))({ brand }),
    ]),
  );
}

function makeCatalogue(layers: Layer[], language: string): Catalogue {
  const direction = directionOf(language);
  const tree: Record<string, unknown> = { ...englishOnly, language, direction, format: formatsOf(language, direction) };
  for (const [key, english] of Object.entries(readOnce('en'))) {
    const path = key.split('.');
    const name = path.pop() as string;
    const branch = path.reduce((parent, step) => {
      parent[step] ??= {};
      return parent[step] as typeof tree;
    }, tree);
    const format = formatterOf(layers, key, direction);
    branch[name] = typeof english === 'string' ? format({}) : format;
  }
  return tree as unknown as Catalogue;
}

function formatterOf(layers: Layer[], key: string, direction: 'ltr' | 'rtl'): (values: Values) => string {
  const { language, messages } = layers.find((layer) => Object.hasOwn(layer.messages, key)) as Layer;
  const message = messages[key] as Compiled[string];
  if (typeof message === 'string') return () => message;
  let format: IntlMessageFormat | undefined;
  return (values) => {
    format ??= new IntlMessageFormat(message, language);
    const given = Object.entries(values).map(([name, value]) => [
      name,
      typeof value === 'string' ? isolated(value, direction) : value,
    ]);
    const sentence = format.format(Object.fromEntries(given)) as string;
    // A browser or a mail program takes a text's direction from its first letter, which may be an argument's.
    return direction === 'rtl' && sentence.startsWith('\u2068') ? `\u200F${sentence}` : sentence;
  };
}
