/** The server cannot tell the answer just now. The caller must be told to try again, and never that it is wrong. */
export class OutageError extends Error {
  override readonly name: string = 'OutageError';
}
