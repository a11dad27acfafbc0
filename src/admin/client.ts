import { type LoginRequests, loginRequests } from './login-requests.js';
import type { AdminClientOptions } from './options.js';
import { connect } from './transport.js';
import { type Users, users } from './users.js';

export interface AdminClient {
  loginRequests: LoginRequests;
  users: Users;
}

/** For your server alone: the key has every right, so it must never reach a browser. */
export function createAdminClient(options: AdminClientOptions): AdminClient {
  const api = connect(options);
  return { loginRequests: loginRequests(api), users: users(api) };
}
