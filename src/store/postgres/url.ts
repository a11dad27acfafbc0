// A connection URL as libpq reads it, which unlike a web URL may have no host, or several.
import { unescape as unescapeText } from 'node:querystring';
import { hasSpilledPassword, mayHaveSpilledPassword } from '../../platform/url-password.js';

const DEFAULT_PORT = '5432';
const PARTS = /^postgres(?:ql)?:\/\/([^/?#]*@)?([^/?#]*)([^?#]*)(?:\?([^#]*))?(#.*)?$/is;
const HOST_AND_PORT = /^(?:\[([^\]]+)\]|([^\s:[\]]*))(?::(\d*))?$/;
/** The driver has meanings of its own for these, or none, so they are kept from it. */
const READ_HERE = /^(host|port|ssl|sslmode|sslrootcert|sslcert|sslkey|uselibpqcompat|channel_binding)(=|$)/;

export interface Server {
  /** A name, an address, or the folder of a socket. */
  host: string;
  port: number;
}

export interface PostgresUrl {
  servers: Server[];
  parameters: Partial<Record<string, string>>;
  /** For messages. Absent if a password that was not percent-encoded may have spilled into it. */
  place: string | undefined;
  /** The URL that the driver gets for one of the servers. */
  forDriver(server: Server): string;
}

export function parsePostgresUrl(text: string): PostgresUrl | undefined {
  const [whole, credentials = '', authority = '', path = '', query = ''] = PARTS.exec(text) ?? [];
  const parameters = Object.fromEntries(new URLSearchParams(query));
  const servers = whole && serversOf(authority, parameters);
  if (!servers || hasSpilledPassword(text)) return undefined;

  const passedOn = query.split('&').filter((pair) => pair && !READ_HERE.test(pair));
  // The driver leaves this one escape in a database's name as it is.
  const database = path.replaceAll('%40', '@');
  return {
    servers,
    parameters,
    place: mayHaveSpilledPassword(text) ? undefined : servers.map(nameOf).join(',') + path,
    forDriver({ host, port }: Server): string {
      const pairs = [...passedOn, `host=${host.replace(/[\s&#%+]/g, encodeURIComponent)}`, `port=${port}`];
      return `postgres://${credentials}server${database}?${pairs.join('&')}`;
    },
  };
}

export function isSocket({ host }: Server): boolean {
  return host.startsWith('/');
}

export function nameOf({ host, port }: Server): string {
  return `${host.includes(':') ? `[${host}]` : host}:${port}`;
}

function serversOf(authority: string, parameters: PostgresUrl['parameters']): Server[] | undefined {
  const listed = authority.split(',').map((entry) => HOST_AND_PORT.exec(entry.trim()));
  if (listed.includes(null)) return undefined;
  const hosts = listOf(parameters.host) ?? listed.map((entry) => unescapeText(entry?.[1] ?? entry?.[2] ?? ''));
  const ports = listOf(parameters.port) ?? listed.map((entry) => entry?.[3]);
  if (ports.length !== 1 && ports.length !== hosts.length) return undefined;

  const servers = hosts.map((host, index) => ({
    host: host || process.env.PGHOST || 'localhost',
    port: Number(ports[ports.length === 1 ? 0 : index] || process.env.PGPORT || DEFAULT_PORT),
  }));
  return servers.every(({ port }) => Number.isInteger(port) && port > 0 && port < 2 ** 16) ? servers : undefined;
}

function listOf(text: string | undefined): string[] | undefined {
  return text ? text.split(',').map((item) => item.trim()) : undefined;
}
