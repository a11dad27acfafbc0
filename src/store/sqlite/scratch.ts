import { setImmediate as nextTurn } from 'node:timers/promises';
import { connectSqlite, type SqliteConnection, type SqliteStatement } from './driver.js';

/** Each is sorted by itself, so that no one sort holds the event loop for long. */
const PARTS = 32;

/**
 * What an import has to remember about its rows, in a temporary file, so that a million of them take no memory. Values
 * are appended and then sorted once: an index that took them as they came would get slower as it outgrew the cache.
 */
export class Scratch {
  hasRepeats: boolean = false;
  readonly #connection: SqliteConnection = connectSqlite('');
  readonly #counting: SqliteStatement[];
  readonly #prepared: Map<string, SqliteStatement> = new Map();
  #records: number = 0;
  #isTaken: Uint8Array = new Uint8Array();

  constructor() {
    this.#connection.exec(`pragma journal_mode = off; pragma cache_size = -2000; begin;
      create table repeats (value text primary key, times integer, place text) without rowid;
      create table records (id integer primary key, json text);
      create table record_keys (key text, id integer)`);
    this.#counting = Array.from({ length: PARTS }, (_, part) => {
      this.#connection.exec(`create table counted${part} (value text)`);
      return this.#connection.prepare(`insert into counted${part} values (?)`);
    });
  }

  get hasRecords(): boolean {
    return this.#records > 0;
  }

  count(value: string): void {
    let sum = 0;
    for (let index = 0; index < value.length; index++) sum += value.charCodeAt(index);
    this.#counting[sum % PARTS]?.run(value);
  }

  keep(keys: string[], json: string): void {
    const id = this.#records++;
    this.#statement('insert into records values (?, ?)').run(id, json);
    for (const key of keys) this.#statement('insert into record_keys values (?, ?)').run(key, id);
  }

  /** Comes after all that is counted and kept, and before the rest. */
  async sort(): Promise<void> {
    for (let part = 0; part < PARTS; part++) {
      const repeats = `select value, count(*), null from counted${part} group by value having count(*) > 1`;
      if (this.#connection.prepare(`insert into repeats ${repeats}`).run().changes > 0) this.hasRepeats = true;
      await nextTurn();
    }
    this.#connection.exec('create index records_by_key on record_keys (key, id)');
    this.#isTaken = new Uint8Array(this.#records);
  }

  /** It is 1 also for what was never counted. */
  timesCounted(value: string): number {
    return Number(this.#first('select times from repeats where value = ?', value) ?? 1);
  }

  /** The place that claimed the value before, if any did. */
  claim(value: string, place: string): string | undefined {
    const earlier = this.#first('select place from repeats where value = ?', value);
    if (earlier === null) this.#statement('update repeats set place = ? where value = ?').run(place, value);
    return (earlier as string | null | undefined) ?? undefined;
  }

  take(key: string): string[] {
    const found = this.#statement('select id, json from record_keys join records using (id) where key = ?');
    return (found.raw().all(key) as [number, string][]).map(([id, json]) => {
      this.#isTaken[id] = 1;
      return json;
    });
  }

  *untaken(): Generator<string> {
    for (const [id, isTaken] of this.#isTaken.entries())
      if (!isTaken) yield String(this.#first('select json from records where id = ?', id));
  }

  close(): void {
    this.#connection.close();
  }

  #first(sql: string, value: string | number): unknown {
    return this.#statement(sql).pluck().get(value);
  }

  #statement(sql: string): SqliteStatement {
    if (!this.#prepared.has(sql)) this.#prepared.set(sql, this.#connection.prepare(sql));
    return this.#prepared.get(sql) as SqliteStatement;
  }
}
