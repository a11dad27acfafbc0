import type { Answer } from './answer.js';
import { callApi } from './api.js';
import { settings } from './settings.js';
import { cacheToken } from './token-cache.js';

/** What an exchange needs besides the code. */
export interface Proof {
  code_verifier: string;
  redirect_uri: string;
}

function base64url(bytes: Uint8Array): string {
  return btoa(String.fromCharCode(...bytes))
    .replace(/\+/g, '-')
    .replace(/\//g, '_')
    .replace(/=/g, '');
}

export function randomText(): string {
  return base64url(crypto.getRandomValues(new Uint8Array(32)));
}

/** An insecure page has no `crypto.subtle`. It is never an allowed origin, so it goes on, to the page that says so. */
export async function challengeFor(proof: Proof | undefined): Promise<Record<string, string>> {
  if (!proof || !crypto.subtle) return {};
  const digest = await crypto.subtle.digest('SHA-256', new TextEncoder().encode(proof.code_verifier));
  return { code_challenge: base64url(new Uint8Array(digest)), code_challenge_method: 'S256' };
}

export async function exchangeCode(code: string, proof: Proof): Promise<Answer> {
  const body = new URLSearchParams({ grant_type: 'authorization_code', client_id: settings.clientId, code, ...proof });
  const answer = await callApi('/auth/o2/token', { method: 'POST', body });
  cacheToken(answer);
  return answer;
}
