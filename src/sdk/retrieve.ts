import { type Answer, failure } from './answer.js';
import { callApi, withToken } from './api.js';
import { authorize } from './authorize.js';
import { exchangeCode, type Proof } from './pkce.js';
import { load, save } from './storage.js';
import { cachedToken } from './token-cache.js';

type TokenCallback = (response: Answer & { success: boolean }) => void;

/** With a code, finishes a `pkce: true` request. With no arguments, returns the cached token or null. */
export function retrieveToken(code?: string, callback?: TokenCallback): Answer | null | undefined {
  if (code === undefined && !callback) return cachedToken();
  const proof = load<Proof>('proof');
  const exchange =
    code && proof
      ? exchangeCode(code, proof)
      : Promise.resolve(failure('invalid_grant', 'This tab has no login with pkce: true under way.'));
  exchange.then((answer) => {
    if (!answer.error) save('proof', null);
    callback?.({ ...answer, success: !answer.error });
  });
  return undefined;
}

export function retrieveProfile(
  tokenOrCallback?: string | RetrieveProfileCallback | null,
  lastArgument?: RetrieveProfileCallback,
): void {
  const callback = typeof tokenOrCallback === 'function' ? tokenOrCallback : lastArgument;
  const fail = ({ error, error_description }: Answer): void =>
    callback?.({ success: false, error: `${error}: ${error_description}` });
  const read = async (token: string): Promise<void> => {
    // `fetch` would throw on such a header, which would read as an outage.
    if (/[^!-~]/.test(token))
      return fail({ error: 'invalid_token', error_description: 'This is not an access token.' });
    const answer = await callApi<{ Profile: UserProfile }>('/ap/user/profile', withToken(token));
    return answer.Profile ? callback?.({ success: true, profile: answer.Profile }) : fail(answer);
  };

  if (typeof tokenOrCallback === 'string') read(tokenOrCallback);
  else
    authorize({ scope: 'profile' }, (answer: Answer) =>
      answer.access_token ? read(answer.access_token) : fail(answer),
    );
}
