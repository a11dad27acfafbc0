import { metadataAnswer, refusalAnswer } from './answers.js';
import { proofChecker } from './dpop.js';
import { type Settings, withoutSlash } from './options.js';
import { invalidToken, Refusal } from './refusal.js';
import { tokenReader } from './tokens.js';
import type { Caller } from './types.js';

/** What is read of a request, whatever the framework. */
export interface Incoming {
  /** The framework's own request. */
  source: object;
  method: string;
  path: string;
  authorization: string;
  proof: string;
}

export type Guard = (incoming: Incoming, scopes: string[]) => Promise<Caller | Response>;

export function createGuard(settings: Settings): Guard {
  const [readToken, checkProof] = [tokenReader(settings), proofChecker(settings)];
  // A route's check after the app's must not take the request for a replay of itself.
  const callers = new WeakMap<object, Promise<Caller>>();

  async function identify(incoming: Incoming, isDpop: boolean): Promise<Caller> {
    const [, token] = /^(?:Bearer|DPoP) +(.*)/i.exec(incoming.authorization) ?? [];
    if (!token) throw new Refusal('missing_token', 'Send an access token in the Authorization header.');
    const caller = await readToken(token);
    const { cnf } = caller.claims;
    if (cnf && !isDpop) throw invalidToken('The access token is bound to a key. Send it as DPoP, with a proof.');
    if (!cnf && isDpop) throw invalidToken('The access token is bound to no key. Send it as Bearer.');
    if (cnf) await checkProof({ ...incoming, token, keyThumbprint: Object(cnf).jkt });
    return caller;
  }

  return async (incoming, routeScopes) => {
    if (withoutSlash(incoming.path) === settings.metadataPath) return metadataAnswer(settings, incoming.method);
    const isDpop = /^DPoP /i.test(incoming.authorization);
    const needed = [...settings.scopes, ...routeScopes];
    try {
      const identified = callers.get(incoming.source) ?? identify(incoming, isDpop);
      callers.set(incoming.source, identified);
      const caller = await identified;
      const missing = new Set(needed.filter((scope) => !caller.scopes.includes(scope)));
      if (missing.size === 0) return caller;
      // Some clients ask for just what the challenge names, so it names what they have as well.
      const kept = caller.scopes.filter((scope) => scope !== 'offline_access');
      const refusal = new Refusal('insufficient_scope', `The access token lacks: ${[...missing].join(' ')}`);
      return refusalAnswer(settings, refusal, isDpop, [...kept, ...needed]);
    } catch (error) {
      if (error instanceof Refusal) return refusalAnswer(settings, error, isDpop, needed);
      throw error;
    }
  };
}
