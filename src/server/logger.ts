import { type DestinationStream, type Logger, pino } from 'pino';
import type { Settings } from './settings.js';

/** JSON lines for a collector, or aligned text when a person is watching. */
export async function createLogger(settings: Settings, destination?: DestinationStream): Promise<Logger> {
  const options = {
    level: settings.logLevel,
    base: undefined,
    timestamp: pino.stdTimeFunctions.isoTime,
    formatters: { level: (level: string): object => ({ level }) },
  };
  const asText = settings.logFormat === 'text' || (settings.logFormat === 'auto' && process.stdout.isTTY);
  return pino(options, destination ?? (asText ? await textDestination() : jsonDestination()));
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

/** When the log's disk is full, lines are dropped. Logins matter more. */
function jsonDestination(): DestinationStream {
  return pino.destination({ sync: true, maxLength: 1024 * 1024 }).on('error', () => undefined);
}
