// Listens in on what a client sends to PostgreSQL, for the tests and the benchmarks.
import { once } from 'node:events';
import { type AddressInfo, connect, createServer, type Socket } from 'node:net';

export interface PostgresTap {
  /** The database's URL, by way of the tap. */
  url: string;
  /** The statement of each round trip since the last call. */
  take(): string[];
  close(): void;
}

export async function tapPostgres(databaseUrl: string): Promise<PostgresTap> {
  const url = new URL(databaseUrl);
  const target = { host: url.hostname, port: Number(url.port) };
  const trips: string[] = [];
  const server = createServer((client) => {
    const database = connect(target);
    for (const socket of [client, database]) socket.setNoDelay().on('error', () => undefined);
    readTrips(client, (statement) => trips.push(statement));
    client.pipe(database).pipe(client);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  url.port = String((server.address() as AddressInfo).port);
  return { url: url.href, take: () => trips.splice(0), close: () => void server.close() };
}

/** A client waits for an answer after a Query message, or after the Sync that follows Parse and Bind. */
function readTrips(client: Socket, onTrip: (statement: string) => void): void {
  const prepared = new Map<string, string>();
  let bound = '';
  let unread = Buffer.alloc(0);
  // Only the first message has no letter before its length.
  let lengthAt = 0;
  client.on('data', (chunk: Buffer) => {
    unread = Buffer.concat([unread, chunk]);
    while (unread.length >= 5 && unread.length >= lengthAt + unread.readInt32BE(lengthAt)) {
      const end = lengthAt + unread.readInt32BE(lengthAt);
      const letter = unread.toString('latin1', 0, lengthAt);
      const [first = '', second = ''] = unread.toString('utf8', 5, end).split('\0', 2);
      if (letter === 'P') prepared.set(first, second);
      if (letter === 'B') bound = prepared.get(second) ?? '';
      if (letter === 'S' || letter === 'Q') onTrip(letter === 'Q' ? first : bound);
      unread = unread.subarray(end);
      lengthAt = 1;
    }
  });
}
