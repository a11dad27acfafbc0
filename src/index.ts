import type { ServerOptions } from './server/options.js';
import { readSettings } from './server/settings/settings.js';
import { startServer } from './server/start.js';

export type { ServerOptions };

export interface FoyerServer {
  /** The public URL, with no trailing slash. */
  url: string;
  /** The port that it listens on, which is news when `port: 0` was asked for. */
  port: number;
  /** Finishes the requests under way, then lets go of the port and the database. */
  close(): Promise<void>;
}

/**
 * Starts Foyer inside this process, and resolves once it answers requests.
 * It reads no environment variable, apart from those that your seed file names.
 */
export async function createServer(options: ServerOptions = {}): Promise<FoyerServer> {
  const { url, port, close } = await startServer(readSettings(options));
  return { url, port, close };
}
