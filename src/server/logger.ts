import { type DestinationStream, type Logger, pino } from 'pino';
import type { Settings } from './settings/settings.js';

/** JSON lines for a collector, or aligned text when a person is watching. */
export async function createLogger(settings: Settings, destination?: DestinationStream): Promise<Logger> {
  const options = {
    level: settings.logLevel,
    base: undefined,
    timestamp,
    formatters: { level: (level: string): object => ({ level }) },
  };
  const asText = settings.logFormat === 'text' || (settings.logFormat === 'auto' && process.stdout.isTTY);
  if (destination || asText) return pino(options, destination ?? (await textDestination()));
  standardOutput ??= jsonDestination();
  return pino(options, standardOutput);
}

async function textDestination(): Promise<DestinationStream> {
  const { build } = await import('pino-pretty');
  return build({
    sync: true,
    singleLine: true,
    translateTime: 'SYS:HH:MM:ss',
    ignore: 'method,route,status,error,ms,requestId,url',
    messageFormat(line, messageKey) {
      const parts = line.route
        ? [line.method, line.route, line.status, line.error, `${line.ms} ms`]
        : [line[messageKey]];
      return [...parts, line.requestId && `(${line.requestId})`].filter(Boolean).join(' ');
    },
  });
}

let stamp = { at: 0, text: '' };

/** Spelling the time is a good part of a line's cost, and many lines share a millisecond. */
function timestamp(): string {
  if (stamp.at !== Date.now()) stamp = { at: Date.now(), text: pino.stdTimeFunctions.isoTime() };
  return stamp.text;
}

let standardOutput: DestinationStream | undefined;

/** A pipe keeps a write of up to 4,096 bytes in one piece, so that workers do not tear each other's lines. */
const MAX_WRITE_LENGTH = 4000;

/** The lines of one turn of the event loop share their writes. When the log's disk is full, they are dropped. */
function jsonDestination(): DestinationStream {
  const output = pino.destination({ sync: true, maxLength: 1024 * 1024 }).on('error', () => undefined);
  let unwritten = '';
  function flush(): void {
    if (unwritten) output.write(unwritten);
    unwritten = '';
  }
  process.on('exit', flush);
  return {
    write(line) {
      if (unwritten.length + line.length > MAX_WRITE_LENGTH) flush();
      if (!unwritten) setImmediate(flush);
      unwritten += line;
    },
  };
}
