import { createReadStream, statSync } from 'node:fs';
import { open, unlink } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { randomId } from '../random.js';
import { reasonOf, SetupError } from '../setup-error.js';

const CHUNK_BYTES = 64 * 1024;

/** A file that the operator named or uploaded. It can be read more than once. */
export interface GivenFile {
  /** For messages. */
  name: string;
  chunks(): AsyncIterable<Buffer>;
}

export interface SpooledFile extends GivenFile {
  size: number;
  /** How far the latest reading has come, in bytes. */
  position: number;
  close(): Promise<void>;
}

export function fileAt(path: string): GivenFile {
  return {
    name: path,
    async *chunks() {
      try {
        if (!statSync(path).isFile()) throw new Error('it is not a plain file, and has to be read twice');
        yield* createReadStream(path);
      } catch (error) {
        throw new SetupError(`Cannot read ${path}: ${reasonOf(error)}. Check the path.`);
      }
    },
  };
}

/** Keeps `content` in a file that has no path, so that not even a crash leaves it behind. */
export async function spool(name: string, content: AsyncIterable<Buffer>): Promise<SpooledFile> {
  const path = join(tmpdir(), `foyer-${randomId()}`);
  const handle = await open(path, 'wx+', 0o600);
  const file: SpooledFile = {
    name,
    size: 0,
    position: 0,
    close: () => handle.close(),
    async *chunks() {
      for (let position = 0; position < file.size; ) {
        const { buffer, bytesRead } = await handle.read(Buffer.allocUnsafe(CHUNK_BYTES), 0, CHUNK_BYTES, position);
        position += bytesRead;
        file.position = position;
        yield buffer.subarray(0, bytesRead);
      }
    },
  };
  try {
    await unlink(path);
    for await (const chunk of content) {
      await handle.appendFile(chunk);
      file.size += chunk.length;
    }
    return file;
  } catch (error) {
    await handle.close();
    throw error;
  }
}
