import { type Answer, failure } from './answer.js';
import { providerUrl } from './settings.js';

const TIMEOUT_MS = 15_000;

/** Never rejects: a fault comes back as an answer with `error`, like any refusal. */
export async function callApi<Fields>(path: string, init: RequestInit): Promise<Partial<Fields> & Answer> {
  try {
    const response = await fetch(providerUrl + path, {
      ...init,
      credentials: 'omit',
      signal: AbortSignal.timeout(TIMEOUT_MS),
    });
    return (await response.json()) as Fields & Answer;
  } catch {
    return failure('temporarily_unavailable', 'The login service could not be reached.') as Partial<Fields> & Answer;
  }
}

export function withToken(token: string): RequestInit {
  return { headers: { authorization: `Bearer ${token}` } };
}
