// Listens in on what a client sends to PostgreSQL, for the tests and the benchmarks.
import { once } from 'node:events';
import { type AddressInfo, connect, createServer, type Socket } from 'node:net';

export interface PostgresTap {
  /** The database's URL, by way of the tap. */
  url: string;
  /** The statement of each round trip since the last call. */
  take(): string[];
  /** The name of each statement that was parsed since the last call, which is empty if it is not to be kept. */
  takeParsed(): string[];
  /** New connections go to this server, as after a change in DNS. Open ones stay. */
  pointAt(databaseUrl: string): void;
  close(): void;
}

export async function tapPostgres(databaseUrl: string): Promise<PostgresTap> {
  const url = new URL(databaseUrl);
  let target = new URL(databaseUrl);
  const parsed: string[] = [];
  const trips: string[] = [];
  const server = createServer((client) => {
    const database = connect(Number(target.port), target.hostname);
    for (const socket of [client, database]) socket.setNoDelay().on('error', () => undefined);
    readTrips(
      client,
      (statement) => trips.push(statement),
      (name) => parsed.push(name),
    );
    client.pipe(database).pipe(client);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  url.port = String((server.address() as AddressInfo).port);
  return {
    url: url.href,
    take: () => trips.splice(0),
    takeParsed: () => parsed.splice(0),
    pointAt(other) {
      target = new URL(other);
    },
    close: () => void server.close(),
  };
}

/** A client waits for an answer after a Query message, or after the Sync that follows Parse and Bind. */
function readTrips(client: Socket, onTrip: (statement: string) => void, onParse: (name: string) => void): void {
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
      if (letter === 'P') onParse(first);
      if (letter === 'B') bound = prepared.get(second) ?? '';
      if (letter === 'S' || letter === 'Q') onTrip(letter === 'Q' ? first : bound);
      unread = unread.subarray(end);
      lengthAt = 1;
    }
  });
}
