import { type AdminClient, callsOver } from './calls.js';
import type { AdminClientOptions } from './options.js';
import { connect } from './transport.js';

/** For your server alone: the key must never reach a browser. */
export function createAdminClient(options: AdminClientOptions): AdminClient {
  return callsOver(connect(options));
}
