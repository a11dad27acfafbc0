import { accessSync, constants, statfsSync } from 'node:fs';
import { tmpdir } from 'node:os';

const IN_MEMORY = '/dev/shm';
/** A container has only 64 MB there, unless it is given more. */
const ROOM_NEEDED = 2 ** 30;

function hasRoomInMemory() {
  try {
    accessSync(IN_MEMORY, constants.W_OK);
    const { bavail, bsize } = statfsSync(IN_MEMORY);
    return bavail * bsize >= ROOM_NEEDED;
  } catch {
    return false;
  }
}

/** Where the tests' data folders go. In memory, a commit does not wait for a disk. */
export const DATA_PARENT = hasRoomInMemory() ? IN_MEMORY : tmpdir();
