import type { IncomingHttpHeaders } from 'node:http';

/** What is read of a request outside the pages. Fastify's has it all, and so has one that is answered ahead of Fastify. */
export interface Incoming {
  readonly id: string;
  readonly method: string;
  readonly url: string;
  readonly headers: IncomingHttpHeaders;
  readonly body: unknown;
  readonly ip: string;
  readonly routeOptions: { url?: string; config?: { faultCode?: 'ServerError' } };
  /** The code of the error that it was answered with, for the log. */
  failure: string | undefined;
}
