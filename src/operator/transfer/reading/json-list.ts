// An array of users, however deep it is wrapped, or objects that follow one another.

import { Tokenizer, TokenParser, TokenType } from '@streamparser/json';
import { SetupError } from '../../../platform/setup-error.js';
import { type Entry, type Hints, isObject, type OpenedFile } from './entries.js';
import type { TextFile } from './text-stream.js';

/** Of one user, and of one text outside the users. */
const MAX_VALUE_BYTES = 1024 * 1024;
const MAX_DEPTH = 64;
/** How far to read on after the first object that is about a user, in case the real list comes later. */
const LOOK_AHEAD_BYTES = 256 * 1024;
const NEWLINE = 10;

/** The keys that lead to a value, with null for a place in a list. */
type Path = (string | null)[];

interface Listener {
  /** `path` ends with the key. */
  onKey(path: Path): void;
  /** Before any value. */
  onStart?(path: Path): void;
  onValue?(value: unknown, path: Path): void;
}

/** Feeds a parser, and knows where in the file it is. */
class Walk {
  readonly path: Path = [];
  offset: number = 0;
  /** Where the value began that has to be held in memory. */
  heldFrom: number | undefined;
  readonly #tokenizer: Tokenizer = new Tokenizer();
  readonly #parser: TokenParser;
  #bytes: Buffer = Buffer.alloc(0);
  #bytesBefore: number = 0;
  #countedTo: number = 0;
  #line: number = 1;

  constructor(
    readonly name: string,
    depth: number,
    listener: Listener,
  ) {
    const { path } = this;
    let expectsKey = false;
    this.#parser = new TokenParser({ paths: [`$${'.*'.repeat(depth)}`], keepStack: false, separator: '' });
    this.#parser.onValue = ({ value }) => listener.onValue?.(value, path);
    this.#tokenizer.onToken = (info) => {
      const { token } = info;
      this.offset = info.offset;
      if (token === TokenType.RIGHT_BRACE || token === TokenType.RIGHT_BRACKET) path.pop();
      else if (expectsKey) {
        path[path.length - 1] = String(info.value);
        listener.onKey(path);
      } else if (token !== TokenType.COMMA && token !== TokenType.COLON) listener.onStart?.(path);
      if (token === TokenType.LEFT_BRACE) path.push('');
      else if (token === TokenType.LEFT_BRACKET) path.push(null);
      if (path.length > MAX_DEPTH) throw this.#failure(`is nested over ${MAX_DEPTH} deep`);
      expectsKey = token === TokenType.LEFT_BRACE || (token === TokenType.COMMA && path.at(-1) !== null);
      this.#parser.write(info);
    };
  }

  /** Of the latest token. */
  get line(): number {
    return this.#lineAt(this.offset - this.#bytesBefore);
  }

  write(text: string): void {
    this.#lineAt(this.#bytes.length);
    this.#bytesBefore += this.#bytes.length;
    this.#bytes = Buffer.from(text);
    this.#countedTo = 0;
    try {
      this.#tokenizer.write(this.#bytes);
    } catch (error) {
      // The parser's own message can quote a password.
      throw error instanceof SetupError ? error : this.#failure('is not valid JSON');
    }
    if (this.#bytesBefore - (this.heldFrom ?? this.offset) > MAX_VALUE_BYTES)
      throw this.#failure('has a user, a text or a gap of over 1 MB');
  }

  end(): void {
    if (this.path.length > 0)
      throw new SetupError(`${this.name} ends in the middle of its JSON, so it was cut short. Export it again.`);
  }

  #lineAt(index: number): number {
    for (; this.#countedTo < Math.min(index, this.#bytes.length); this.#countedTo++)
      if (this.#bytes[this.#countedTo] === NEWLINE) this.#line++;
    return this.#line;
  }

  #failure(what: string): SetupError {
    return new SetupError(`${this.name} ${what} at or just after line ${this.line}. Mend it, or export it again.`);
  }
}

function isInList(path: Path): boolean {
  return path.at(-2) === null;
}

/** The path of a user. It is empty where each stands by itself, and undefined where the file has none. */
export async function findUsers(file: TextFile, hints: Hints): Promise<Path | undefined> {
  let best: { path: Path; rank: number } | undefined;
  let firstSeenAt = Number.POSITIVE_INFINITY;
  const walk: Walk = new Walk(file.name, MAX_DEPTH + 1, {
    onKey(path) {
      if ((path.length > 1 && !isInList(path)) || !hints.marksUser(path.at(-1) ?? '')) return;
      // A user may have lists with addresses in them, and a wrapper an address of its own.
      const rank = /^users$/i.test(path.at(-3) ?? '') ? path.length - MAX_DEPTH : path.length;
      if (!best || rank < best.rank) best = { path: path.slice(0, -1), rank };
      firstSeenAt = Math.min(firstSeenAt, walk.offset);
    },
  });
  try {
    for await (const piece of file.pieces()) {
      walk.write(piece);
      if (walk.offset > firstSeenAt + LOOK_AHEAD_BYTES) return best?.path;
    }
    walk.end();
  } catch (error) {
    // Reading the users will come to it again.
    if (!best) throw error;
  }
  return best?.path;
}

export function openJsonList(file: TextFile, users: Path | undefined, hints: Hints): OpenedFile {
  const { name, notes } = file;
  return { name, notes, format: 'JSON', entries: () => (users ? entriesOf(file, users, hints) : []) };
}

async function* entriesOf(file: TextFile, users: Path, hints: Hints): AsyncGenerator<Entry> {
  const isUser = (path: Path): boolean =>
    path.length === users.length && path.every((key, index) => key === users[index]);
  const ready: Entry[] = [];
  let [count, line, lineBefore] = [0, 0, 1];
  const walk: Walk = new Walk(file.name, users.length, {
    onStart(path) {
      if (!isUser(path)) return;
      [line, walk.heldFrom] = [walk.line, walk.offset];
    },
    onValue(value, path) {
      if (!isUser(path)) return;
      count++;
      const where = line === lineBefore ? `entry ${count}` : `line ${line}`;
      [lineBefore, walk.heldFrom] = [line, undefined];
      ready.push(isObject(value) ? { line, where, values: value } : { line, where, values: {}, problem: NO_OBJECT });
    },
    onKey(path) {
      if (walk.heldFrom !== undefined || !isInList(path) || file.notes.size > 10) return;
      if (hints.marksUser(path.at(-1) ?? ''))
        file.notes.add(
          `The list "${path.slice(0, -1).filter(Boolean).join('.')}" may hold users too, and is not read. Put it in a file of its own to import it.`,
        );
    },
  });
  try {
    for await (const piece of file.pieces()) {
      walk.write(piece);
      yield* ready.splice(0);
    }
    walk.end();
  } catch (error) {
    yield* ready;
    throw error;
  }
}

const NO_OBJECT = 'It is not an object. Each user must be one.';
