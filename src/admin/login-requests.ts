import { type AccountId, idText, segment } from './arguments.js';
import type { Api } from './transport.js';
import type { UserDetails } from './users.js';

export interface LoginRequest {
  /** Null for Foyer's own pages, such as Your Account. */
  application: { id: string; name: string } | null;
  clientId: string | null;
  scopes: string[];
  prompt: ('none' | 'login' | 'consent' | 'select_account')[];
  /** How many seconds ago the user may have signed in, at most. */
  maxAge: number | null;
  loginHint: string | null;
  locale: string | null;
  /** In ISO 8601. */
  expiresAt: string;
}

interface SignedInUser extends UserDetails {
  /** Your own id for the user. It must never change, nor pass to someone else. */
  accountId: AccountId;
  /** When they last proved who they are: a Date, seconds since 1970, or ISO 8601. Now, unless set. */
  authTime?: Date | number | string;
  /** How they proved it, such as `['pwd', 'otp']`. */
  amr?: string[];
  /** Lets later logins in this browser skip your site. */
  remember?: boolean;
}

interface WayBack {
  /** Send the browser there, and show it to nobody else. */
  redirectTo: string;
}

/** Each `id` is the `login_request` that the browser brought to your site. */
export interface LoginRequests {
  get(id: string): Promise<LoginRequest>;
  /** Makes or updates the account. It is safe to repeat for the same one. */
  accept(id: string, user: SignedInUser): Promise<WayBack>;
  /** The app gets `access_denied`, or `login_required` under `prompt=none`. */
  reject(id: string): Promise<WayBack>;
}

export function loginRequests({ ask }: Api): LoginRequests {
  const pathOf = (id: string): string => `/login-requests/${segment("The login request's id", id)}`;
  return {
    get: async (id) => ask<LoginRequest>('GET', pathOf(id), 'prompt'),
    accept: async (id, user) =>
      ask<WayBack>('POST', `${pathOf(id)}/accept`, 'redirectTo', {
        ...user,
        accountId: idText('accountId', user?.accountId),
      }),
    reject: async (id) => ask<WayBack>('POST', `${pathOf(id)}/reject`, 'redirectTo'),
  };
}
