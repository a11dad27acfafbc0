import { sameMac } from '../../platform/crypto.js';
import type { User } from '../../store/accounts/users.js';
import type { AccountDeps } from '../deps.js';
import { findLoginRequest, type LoginRequest } from './login-requests.js';

export interface Acceptance {
  userId: string;
  /** The account's when the site accepted, so that whatever ends its access after that ends this too. */
  accessGeneration: number;
  signedInAt: number;
  amr: string[] | undefined;
  remembered: boolean;
}

export type HandOff = LoginRequest<Acceptance | 'rejected'>;

export async function findHandOff(deps: AccountDeps, id: string): Promise<HandOff | undefined> {
  const request = await findLoginRequest<Acceptance | 'rejected'>(deps, id);
  return request?.providerId === undefined ? request : undefined;
}

/** Only the site's server is given it, so whoever began the request cannot finish it with another's sign-in. */
export function returnSecretOf({ keys }: AccountDeps, id: string): string {
  return keys.lookupHash('hand-off', id);
}

export function isReturnSecret(deps: AccountDeps, id: string, secret: string): boolean {
  return sameMac(secret, returnSecretOf(deps, id));
}

/** As they were when the site accepted them. Undefined once the account is deleted. */
export async function acceptedUser(
  { store }: AccountDeps,
  { userId, accessGeneration }: Acceptance,
): Promise<User | undefined> {
  const user = await store.users.find(userId);
  return user && { ...user, accessGeneration };
}
