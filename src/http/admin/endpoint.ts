import type { OperatorDeps } from '../../operator/deps.js';
import type { AdminCollection } from '../../operator/doors/admin-keys.js';
import type { HttpDeps } from '../requests/deps.js';
import type { Answer, Input } from './shapes.js';

export type Method = 'GET' | 'POST' | 'PUT' | 'PATCH' | 'DELETE';
export type CallDeps = HttpDeps & OperatorDeps;

type NamesIn<Route> = Route extends `${string}:${infer Name}/${infer Rest}`
  ? Name | NamesIn<Rest>
  : Route extends `${string}:${infer Name}`
    ? Name
    : never;

/** One request whose key has the right, with its input checked. */
interface Call<Route, Query, Body> {
  deps: CallDeps;
  path: Record<NamesIn<Route>, string>;
  query: Query;
  body: Body;
  /** The body as it came, where the endpoint `takesImage`. */
  bytes: Buffer;
}

interface Definition<Route, Query, Body, Result> {
  /** Its method's name in `foyer-login/admin`. */
  call: string;
  summary: string;
  query?: Input<Query>;
  body?: Input<Body>;
  bodyIsOptional?: true;
  takesImage?: true;
  /** Without one, the answer is 204. */
  answer?: Answer<Result>;
  creates?: true;
  run(call: Call<Route, Query, Body>): Promise<NoInfer<Result>>;
}

/** All that there is to say of one call. Its route, its OpenAPI operation and its method in the library come from it. */
export interface Endpoint extends Definition<string, unknown, unknown, unknown> {
  method: Method;
  /** After /admin/v1. */
  path: string;
}

export interface Group {
  /** In `foyer-login/admin`. */
  name: string;
  summary: string;
  /** Whose rights its calls need. No right reaches `installation`, which is for FOYER_ADMIN_KEY alone. */
  collection: AdminCollection | 'installation';
  endpoints: Endpoint[];
}

export function endpoint<Route extends `${Method} /${string}`, Query, Body, Result = void>(
  route: Route,
  definition: Definition<Route, Query, Body, Result>,
): Endpoint {
  const [method, path] = route.split(' ');
  return { ...definition, method, path } as unknown as Endpoint;
}

export function statusOf({ answer, creates }: Endpoint): number {
  if (!answer) return 204;
  return creates ? 201 : 200;
}

export function rightFor(collection: AdminCollection, method: string): string {
  return `${collection}:${method === 'GET' || method === 'HEAD' ? 'read' : 'write'}`;
}

export function namesInPath({ path }: Endpoint): string[] {
  return path.match(/(?<=:)\w+/g) ?? [];
}
