import { randomBytes } from 'node:crypto';
import type { FastifyReply, FastifyRequest } from 'fastify';
import type { Profile } from 'foyer-login/client';
import type { Account } from './accounts.js';

export interface Session {
  /** 256 random bits that every form must send back. It is also the `state` of logins that the SDK starts. */
  state: string;
  /** The redirect logins under way, one for each tab. */
  pending: string[];
  login?: { profile: Profile; token: string; at: Date };
  account?: Account;
}

const random = (): string => randomBytes(32).toString('base64url');

/** Stands for your framework's sessions. A real site expires them, and marks the cookie Secure. */
export class Sessions {
  readonly #all: Map<string, Session> = new Map();

  of(request: FastifyRequest, reply: FastifyReply): Session {
    return this.#all.get(request.cookies.shop ?? '') ?? this.renew(request, reply, {});
  }

  /** Logging in or out takes a new id, so that one planted in the browser beforehand is worth nothing. */
  renew(request: FastifyRequest, reply: FastifyReply, values: Pick<Session, 'login' | 'account'>): Session {
    const id = random();
    const oldId = request.cookies.shop ?? '';
    // What other tabs hold must go on working.
    const { state = random(), pending = [] } = this.#all.get(oldId) ?? {};
    const session = { state, pending, ...values };
    this.#all.delete(oldId);
    this.#all.set(id, session);
    reply.setCookie('shop', id, { path: '/', httpOnly: true, sameSite: 'lax' });
    return session;
  }

  /** A notice can come late, so a login since then stays. */
  endAllOf(userId: string, until: Date): void {
    for (const [id, { login }] of this.#all)
      if (login?.profile.userId === userId && login.at <= until) this.#all.delete(id);
  }
}
