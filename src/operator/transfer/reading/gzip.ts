import { pipeline } from 'node:stream';
import { createGunzip } from 'node:zlib';
import type { GivenFile } from '../../../platform/files/given-file.js';
import { SetupError } from '../../../platform/setup-error.js';

const MAX_UNPACKED_BYTES = 2 * 1024 ** 3;
/** Users shrink to a tenth or so. A small file may shrink by any amount. */
const MAX_GROWTH = 200;
const ALWAYS_ALLOWED_BYTES = 32 * 1024 ** 2;

export async function gunzipped(file: GivenFile): Promise<GivenFile> {
  let packed = 0;
  let tail = Buffer.alloc(4);
  for await (const chunk of file.chunks()) {
    packed += chunk.length;
    tail = Buffer.concat([tail, chunk.subarray(-4)]).subarray(-4);
  }
  const limit = Math.min(MAX_UNPACKED_BYTES, Math.max(ALWAYS_ALLOWED_BYTES, packed * MAX_GROWTH));
  // RFC 1952 §2.3.1: it ends with its size. One that was cut short ends with anything, so both causes are named.
  if (tail.readUInt32LE() > limit)
    throw new SetupError(
      `${file.name} is cut short, or would unpack to over 2 GB or ${MAX_GROWTH} times its size, which is the limit. Unpack it yourself, which shows which, and import that.`,
    );
  return {
    name: file.name,
    async *chunks() {
      let unpacked = 0;
      try {
        for await (const chunk of pipeline(file.chunks(), createGunzip({ chunkSize: 64 * 1024 }), () => undefined)) {
          unpacked += chunk.length;
          if (unpacked > limit)
            throw new SetupError(
              `${file.name} unpacks to over 2 GB or ${MAX_GROWTH} times its size, which is the limit. Unpack it yourself, and import that.`,
            );
          yield chunk;
        }
      } catch (error) {
        if (error instanceof SetupError) throw error;
        throw new SetupError(`${file.name} is a gzip file that is damaged or cut short. Download it again.`);
      }
    },
  };
}
