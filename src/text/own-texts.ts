import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { parseDocument } from 'yaml';
import { readTextFile } from '../platform/files/text-file.js';
import { reasonOf, SetupError } from '../platform/setup-error.js';
import { compile, TextMistake } from './compile.js';
import { type Compiled, readBuiltIn } from './languages.js';
import { readTag } from './tags.js';

const MAX_FILE_BYTES = 512 * 1024;
const MAX_FILES = 100;

/** Reads the folder of `--texts`, which has a file such as `de.json` for each language. Other files are passed over. */
export function readOwnTexts(folder: string): Map<string, Compiled> {
  const names = namesIn(folder)
    .filter((name) => /^[^.].*\.json$/i.test(name))
    .sort();
  if (names.length === 0 || names.length > MAX_FILES)
    throw new SetupError(
      `--texts: ${folder} must hold 1 to ${MAX_FILES} files that are named for their language, such as de.json.`,
    );
  const english = readBuiltIn('en');
  const own = new Map<string, Compiled>();
  for (const name of names) {
    const path = join(folder, name);
    const tag = readTag(name.replace(/\.json$/i, ''));
    if (!tag) throw new SetupError(`${path}: Name the file for its language, such as de.json or pt-BR.json.`);
    if (own.has(tag)) throw new SetupError(`${path}: Another file is for ${tag} too. Join them.`);
    own.set(tag, readMessages(path, english));
  }
  return own;
}

export function readMessages(path: string, english?: Compiled): Compiled {
  const text = readTextFile(path, 'file of texts', MAX_FILE_BYTES);
  try {
    const messages = compile(JSON.parse(text), english);
    checkKeysAreUnique(text);
    return messages;
  } catch (error) {
    if (error instanceof TextMistake) throw new SetupError(`${path}, ${error.message}`);
    const position = /position (\d+)/.exec(reasonOf(error))?.[1];
    const line = position ? `, line ${lineAt(text, Number(position))}` : '';
    throw new SetupError(
      `${path}${line}: This is not JSON. ${reasonOf(error).replace(/\s+/g, ' ')}. Look for a missing or extra comma or quote.`,
    );
  }
}

/** `JSON.parse` keeps the last of two in silence, and a whole group of messages may go that way. JSON is also YAML. */
function checkKeysAreUnique(json: string): void {
  const [start] =
    parseDocument(json, { prettyErrors: false }).errors.find(({ code }) => code === 'DUPLICATE_KEY')?.pos ?? [];
  if (start === undefined) return;
  const key = json.slice(start).split('"', 2)[1];
  throw new TextMistake(`line ${lineAt(json, start)}, ${key}: This key is here twice. Join the two, or keep one.`);
}

function lineAt(text: string, position: number): number {
  return text.slice(0, position).split('\n').length;
}

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch (error) {
    throw new SetupError(
      `--texts: Cannot read the folder ${folder}: ${reasonOf(error)}. Give a folder with files such as de.json.`,
    );
  }
}
