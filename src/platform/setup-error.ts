/** A mistake that the operator can mend. Its message names the cause and the remedy, and needs no stack trace. */
export class SetupError extends Error {
  override readonly name: string = 'SetupError';
}

const systemReasons: Record<string, string> = {
  EACCES: 'permission is denied',
  EEXIST: 'a file is in the way',
  EISDIR: 'it is a folder',
  ENOENT: 'it does not exist',
  ENOSPC: 'the disk is full',
  ENOTDIR: 'part of the path is not a folder',
  EPERM: 'permission is denied',
  EROFS: 'the file system is read-only',
};

export function errorCodeOf(error: unknown): string {
  return error instanceof Error && 'code' in error ? String(error.code) : '';
}

/** Why a system call failed, as the end of a sentence. */
export function reasonOf(error: unknown): string {
  return systemReasons[errorCodeOf(error)] ?? (error instanceof Error ? error.message : String(error));
}
