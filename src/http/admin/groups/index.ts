import type { Endpoint, Group } from '../endpoint.js';
import type { Shape } from '../shapes.js';
import { loginRequests } from './login-requests.js';
import { users } from './users.js';

/** The whole API. */
export const groups: Group[] = [loginRequests, users];

/** Those that `pick` finds in any endpoint, each once. */
export function shapes(pick: (endpoint: Endpoint) => (Shape | undefined)[]): Shape[] {
  const all = groups.flatMap(({ endpoints }) => endpoints.flatMap(pick)).filter((shape) => shape !== undefined);
  return [...new Map(all.map((shape) => [shape.name, shape])).values()];
}
