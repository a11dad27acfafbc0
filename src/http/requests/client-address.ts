import type { IncomingMessage } from 'node:http';
import { isIP } from 'node:net';

/**
 * Some proxies write each hop with its port, which changes with every connection. Left in, it would make every guess
 * seem to come from a new address, and hide a trusted proxy in the chain. Done before routing, it holds for `request.ip`.
 */
export function dropForwardedPorts({ headers }: IncomingMessage): void {
  const chain = headers['x-forwarded-for'];
  if (typeof chain === 'string' && /[:[]/.test(chain))
    headers['x-forwarded-for'] = chain.split(',').map(withoutPort).join(',');
}

function withoutPort(written: string): string {
  const hop = written.trim();
  return isIP(hop) ? hop : hop.replace(/:\d+$/, '').replace(/^\[(.*)\]$/, '$1');
}
