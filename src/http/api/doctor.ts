import type { FastifyInstance, FastifyRequest } from 'fastify';
import type { HttpDeps } from '../requests/deps.js';
import { addEndpoint } from './endpoint.js';

export const DOCTOR_PATH = '/auth/doctor';
export const CHALLENGE_HEADER = 'foyer-challenge';

/** How the server saw a request. */
export interface Sighting {
  now: number;
  peer: { address: string; port: number };
  isEncrypted: boolean;
  forwardedFor: string | undefined;
  /** The address that limits and the audit record would use. */
  clientAddress: string;
  trustedProxies: string[];
}

/** The challenge is signed and the answer sealed, so neither a stranger nor one who replays a challenge learns anything. */
export function addDoctorRoute(app: FastifyInstance, deps: HttpDeps): void {
  addEndpoint(app, {
    method: 'GET',
    path: DOCTOR_PATH,
    cors: false,
    async answer(request) {
      const challenge = String(request.headers[CHALLENGE_HEADER]);
      if (!deps.keys.verify(CHALLENGE_HEADER, challenge)) return {};
      return { sealed: deps.keys.seal(`doctor ${challenge}`, JSON.stringify(sightingOf(deps, request))) };
    },
  });
}

function sightingOf(deps: HttpDeps, request: FastifyRequest): Sighting {
  const { socket, headers } = request;
  return {
    now: deps.clock.now(),
    peer: { address: socket.remoteAddress ?? '', port: socket.remotePort ?? 0 },
    isEncrypted: 'encrypted' in socket,
    forwardedFor: headers['x-forwarded-for']?.toString(),
    clientAddress: request.ip,
    trustedProxies: deps.trustedProxies,
  };
}
