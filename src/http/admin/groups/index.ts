import type { Endpoint, Group } from '../endpoint.js';
import type { Shape } from '../shapes.js';
import { apis } from './apis.js';
import { applications, suspendedHosts } from './applications.js';
import { audit } from './audit.js';
import { clients } from './clients.js';
import { companies } from './companies.js';
import { signingKeys, tokens } from './installation.js';
import { loginRequests } from './login-requests.js';
import { noticeEndpoints } from './notices.js';
import { providers } from './providers.js';
import { scopes } from './scopes.js';
import { users } from './users.js';

/** The whole API. After a change, run `npm run generate`. */
export const groups: Group[] = [
  loginRequests,
  users,
  companies,
  applications,
  suspendedHosts,
  clients,
  scopes,
  apis,
  providers,
  noticeEndpoints,
  audit,
  signingKeys,
  tokens,
];

/** Those that `pick` finds in any endpoint, each once. */
export function shapes(pick: (endpoint: Endpoint) => (Shape | undefined)[]): Shape[] {
  const all = groups.flatMap(({ endpoints }) => endpoints.flatMap(pick)).filter((shape) => shape !== undefined);
  return [...new Map(all.map((shape) => [shape.name, shape])).values()];
}
