import { randomBytes } from 'node:crypto';
import type { FastifyReply, FastifyRequest } from 'fastify';
import type { Member } from './members.js';

export interface Session {
  member: Member;
  signedInAt: number;
  /** The login request that the password was typed for, which must not ask for it a second time. */
  signedInFor: string | undefined;
}

/** Stands for your framework's sessions. A real site expires them, and marks the cookie Secure. */
export class Sessions {
  readonly #all: Map<string, Session> = new Map();

  of(request: FastifyRequest): Session | undefined {
    return this.#all.get(request.cookies.library ?? '');
  }

  start(request: FastifyRequest, reply: FastifyReply, member: Member, signedInFor: string | undefined): void {
    const id = randomBytes(32).toString('base64url');
    this.#all.delete(request.cookies.library ?? '');
    this.#all.set(id, { member, signedInAt: Date.now(), signedInFor });
    // Not Strict: the browser arrives from an app's site, and would leave such a cookie out.
    reply.setCookie('library', id, { path: '/', httpOnly: true, sameSite: 'lax' });
  }

  end(request: FastifyRequest, reply: FastifyReply): void {
    this.#all.delete(request.cookies.library ?? '');
    reply.clearCookie('library', { path: '/' });
  }
}
