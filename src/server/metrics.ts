import type { HttpDeps } from '../http/requests/deps.js';
import { type Listener, listen } from './listener.js';
import type { Settings } from './settings/settings.js';

const BUCKETS = [0.001, 0.005, 0.025, 0.1, 0.5, 2.5];

export interface Metrics {
  observeRequest: NonNullable<HttpDeps['observeRequest']>;
  read(): Promise<string>;
}

/** Labels hold route patterns and error codes only, so their number is bounded and nothing in them is secret. */
export async function collectMetrics(): Promise<Metrics> {
  const { AggregatorRegistry, collectDefaultMetrics, Counter, Histogram, Registry } = await import('prom-client');
  const register = new Registry();
  collectDefaultMetrics({ register });
  const registers = [register];
  const requests = new Counter({
    name: 'foyer_requests_total',
    help: 'Requests answered.',
    labelNames: ['route', 'status', 'error'],
    registers,
  });
  const seconds = new Histogram({
    name: 'foyer_request_seconds',
    help: 'Time to answer.',
    labelNames: ['route'],
    buckets: BUCKETS,
    registers,
  });
  // In a worker, this is what answers the first process when it asks for the figures.
  AggregatorRegistry.setRegistries([register]);
  new AggregatorRegistry();
  return {
    observeRequest({ route, status, error = '', ms }) {
      requests.inc({ route, status, error });
      seconds.observe({ route }, ms / 1000);
    },
    read: () => register.metrics(),
  };
}

/** On a port of its own, so that exposing Foyer does not expose its metrics. */
export async function serveMetrics(
  { metricsHost, metricsPort = 0 }: Settings,
  read: () => Promise<string>,
): Promise<Listener> {
  const listener = await listen(metricsHost, metricsPort, { flag: '--metrics-port' });
  listener.serve(async (request, response) => {
    const text = request.url === '/metrics' ? await read().catch(() => 503) : 404;
    if (typeof text === 'number') response.writeHead(text).end();
    else response.writeHead(200, { 'content-type': 'text/plain; version=0.0.4; charset=utf-8' }).end(text);
  });
  return listener;
}
