// What the soak uses of two packages that have no types.
declare module 'smtp-server' {
  import type { Server } from 'node:net';
  import type { Readable } from 'node:stream';

  export class SMTPServer {
    constructor(options: {
      authOptional: boolean;
      disabledCommands: string[];
      disableReverseLookup: boolean;
      closeTimeout: number;
      onData(stream: Readable, session: unknown, done: (error?: unknown) => void): void;
    });
    server: Server;
    on(event: 'error', listener: () => void): void;
    listen(port: number, host: string): Server;
    close(done: () => void): void;
  }
}

declare module 'mailparser' {
  import type { Readable } from 'node:stream';

  export function simpleParser(
    source: Readable,
  ): Promise<{ to: { text: string }; subject: string; text: string; messageId: string }>;
}
