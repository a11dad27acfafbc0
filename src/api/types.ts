export interface ProtectApiOptions {
  /** Foyer's public URL. */
  issuer: string;
  /** The API's public URL: its `url` in the seed. */
  resource: string;
  /** What every request needs, and so what a new client asks for. */
  scopes?: string | readonly string[];
  /** One of the API's `clients` in the seed. Without it only JWTs pass. */
  clientId?: string;
  clientSecret?: string;
  /** Asks Foyer about JWTs too, so that a removal counts at once. */
  alwaysIntrospect?: boolean;
  /** Remembers a DPoP proof's id in a store that your processes share. Gives true only if the id was new. */
  spendProof?(id: string, keepUntil: Date): boolean | Promise<boolean>;
}

export interface Caller {
  /** The id by which the calling app knows the user. A client that calls for itself has none. */
  userId: string | undefined;
  /** The same for every app. A JWT has it only with `revealAccountId`. */
  accountId: string | undefined;
  clientId: string;
  scopes: string[];
  expiresAt: Date;
  /** All that the JWT or the introspection said. */
  claims: Record<string, unknown>;
}

export interface NodeRequest {
  method?: string;
  url?: string;
  originalUrl?: string;
  headers: Record<string, string | string[] | undefined>;
}

export type ExpressMiddleware = (
  request: NodeRequest,
  response: { statusCode: number; setHeader(name: string, value: string): unknown; end(body: string): unknown },
  next: (error?: unknown) => void,
) => void;

export type FastifyHook = (
  request: NodeRequest,
  reply: { code(status: number): unknown; header(name: string, value: string): unknown; send(body: never): unknown },
) => Promise<unknown>;

/** In each method, `scopes` are needed on top of those in the options. A request may be checked more than once. */
export interface ProtectedApi {
  /** Where the RFC 9728 metadata belongs. Each method answers a request for this path with it. */
  metadataPath: string;
  /** The caller, or the response to send instead. It does not read the body. */
  check(request: Request, scopes?: string | readonly string[]): Promise<Caller | Response>;
  /** Middleware that sets `request.caller`, or answers. */
  express(scopes?: string | readonly string[]): ExpressMiddleware;
  /** An `onRequest` hook that sets `request.caller`, or answers. */
  fastify(scopes?: string | readonly string[]): FastifyHook;
}
