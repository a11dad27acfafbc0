import { once } from 'node:events';
import { createServer, type IncomingMessage, type RequestListener, type Server, type ServerResponse } from 'node:http';
import { createServer as createHttpsServer } from 'node:https';
import type { AddressInfo, Socket } from 'node:net';
// Not the globals, which a test that uses the test kit may have faked.
import { clearInterval, clearTimeout, setInterval, setTimeout } from 'node:timers';
import { MAX_HEADER_BYTES } from '../http/api/unreadable-request.js';
import { SECOND } from '../platform/clock.js';
import { errorCodeOf, reasonOf, SetupError } from '../platform/setup-error.js';
import type { KeyPair } from './certificate.js';

/** A proxy must be the one to hang up, or it may send a POST into a closing connection. Google's waits longest: 600 s. */
const KEEP_ALIVE = 620 * SECOND;
const STOP_GRACE = 5 * SECOND;
const IDLE_CHECK_INTERVAL = 20;

export interface Listener {
  server: Server;
  port: number;
  /** Requests that came before this call have been held, and are answered now. */
  serve(handler: RequestListener): void;
  close(): Promise<void>;
}

export class PortInUseError extends SetupError {}

/** Takes the port before anything else is set up: the public URL may depend on it, and a clash should change nothing. */
export async function listen(
  host: string,
  port: number,
  { tls, flag = '--port' }: { tls?: KeyPair; flag?: string } = {},
): Promise<Listener> {
  const limits = { maxHeaderSize: MAX_HEADER_BYTES, requestTimeout: 60 * SECOND, keepAliveTimeout: KEEP_ALIVE };
  const server = tls ? createHttpsServer({ ...limits, ...tls }) : createServer(limits);
  const held: [IncomingMessage, ServerResponse][] = [];
  const sockets = new Set<Socket>();
  server.on('request', (request, response) => held.push([request, response]));
  server.on('connection', (socket) => {
    sockets.add(socket);
    socket.once('close', () => sockets.delete(socket));
  });
  try {
    await once(server.listen(port, host), 'listening');
  } catch (error) {
    throw listenFailure(error, host, port, flag);
  }

  return {
    server,
    port: (server.address() as AddressInfo).port,
    serve(handler) {
      server.removeAllListeners('request').on('request', handler);
      for (const [request, response] of held.splice(0)) handler(request, response);
    },
    async close() {
      const closed = once(server.close(), 'close');
      for (const [request] of held) request.socket.destroy();
      // Browsers open connections ahead of need, and Node does not count one that was never used as idle.
      for (const socket of sockets) if (socket.bytesRead === 0) socket.destroy();
      const idleCheck = setInterval(() => server.closeIdleConnections(), IDLE_CHECK_INTERVAL);
      const deadline = setTimeout(() => {
        for (const socket of sockets) socket.destroy();
      }, STOP_GRACE);
      await closed;
      clearInterval(idleCheck);
      clearTimeout(deadline);
    },
  };
}

function listenFailure(error: unknown, host: string, port: number, flag: string): SetupError {
  const hostFlag = flag.replace('port', 'host');
  switch (errorCodeOf(error)) {
    case 'EADDRINUSE':
      return new PortInUseError(
        `Port ${port} on ${host} is already in use. Stop what uses it, or choose another with ${flag}.`,
      );
    case 'EACCES':
      return new SetupError(`This user may not listen on port ${port}. Choose one above 1023 with ${flag}.`);
    case 'EADDRNOTAVAIL':
    case 'ENOTFOUND':
    case 'EAI_AGAIN':
      return new SetupError(`${host} is not an address of this machine. Choose another with ${hostFlag}.`);
    default:
      return new SetupError(
        `Cannot listen on ${host} port ${port}: ${reasonOf(error)}. Check ${hostFlag} and ${flag}.`,
      );
  }
}
