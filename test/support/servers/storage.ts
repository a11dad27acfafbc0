import { randomBytes } from 'node:crypto';
import { mkdtempSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import pg from 'pg';
import { inject, onTestFinished } from 'vitest';
import { connectSqlite } from '../../../src/store/sqlite/driver.js';
import { DATA_PARENT } from '../shortcuts/memory-folder.js';
import { writeMigratedSqlite } from '../shortcuts/migrated-databases.js';

/** Tokens, JWTs, and the 64 hex digits of codes, secrets, session ids and links; and the example seed's own secrets. */
const SECRET_SHAPES =
  /(At(za|zr|c)(\||%7C)|fy[arc]_)[\w-]{20}|eyJ[\w-]{20}|[0-9a-f]{64}|kettle-orbit|quilt-harbor|secret-for-local/g;

/** A random hash holds "eyJ" now and then, but unlike a JWT it does not decode to text. */
const isByChance = ([found]) => found.startsWith('eyJ') && /[^ -~]/.test(Buffer.from(found, 'base64url').toString());

/** The first secret in a text, with what leads up to it. */
export function secretIn(text) {
  const found = [...text.matchAll(SECRET_SHAPES)].find((match) => !isByChance(match));
  return found ? text.slice(Math.max(0, found.index - 60), found.index + found[0].length) : undefined;
}

async function onPostgres(url, work) {
  const client = new pg.Client({ connectionString: url });
  await client.connect();
  return work(async (statement, values = []) => {
    let position = 0;
    const numbered = statement.replaceAll('?', () => `$${++position}`);
    return (await client.query(numbered, values)).rows;
  }).finally(() => client.end());
}

async function onSqlite(path, work) {
  const database = connectSqlite(path);
  try {
    database.pragma('foreign_keys = ON');
    return await work((statement, values = []) => {
      const prepared = database.prepare(statement);
      return prepared.reader ? prepared.all(...values) : prepared.run(...values);
    });
  } finally {
    database.close();
  }
}

const queryPostgres = (url, statement) => onPostgres(url, (query) => query(statement));

/** A data folder and a database, of the kind that this run of the tests is for. */
export class Storage {
  data = mkdtempSync(join(DATA_PARENT, 'foyer-test-'));

  constructor(kind = inject('database'), serverUrl = inject('postgresUrl')) {
    Object.assign(this, { kind, serverUrl, name: `test_${randomBytes(8).toString('hex')}` });
  }

  async create(how = '') {
    if (this.kind === 'sqlite' || this.databaseUrl) return;
    await queryPostgres(this.serverUrl, `create database ${this.name} ${how}`);
    this.databaseUrl = this.serverUrl.replace(/\w+$/, this.name);
  }

  createMigrated() {
    return this.kind === 'sqlite'
      ? writeMigratedSqlite(join(this.data, 'foyer.db'))
      : this.create(inject('asMigrated'));
  }

  get flags() {
    return ['--data', this.data, ...(this.databaseUrl ? ['--database-url', this.databaseUrl] : [])];
  }

  #connected(work) {
    return this.databaseUrl ? onPostgres(this.databaseUrl, work) : onSqlite(join(this.data, 'foyer.db'), work);
  }

  /** Looks at or changes the database from outside, as another process would. */
  sql(statement, ...values) {
    return this.#connected((query) => query(statement, values));
  }

  async count(table) {
    return Number((await this.sql(`select count(*) as total from ${table}`))[0].total);
  }

  /** Every row of every table. */
  dump() {
    return this.#connected(async (query) => {
      const tables = await query(
        this.databaseUrl
          ? "select tablename as name from pg_tables where schemaname = 'public' order by 1"
          : "select name from sqlite_master where type = 'table' order by 1",
      );
      const dump = {};
      for (const { name } of tables)
        dump[name] = await query(`select * from ${name} order by 1${name === 'former_users' ? '' : ', 2'}`);
      return dump;
    });
  }

  async remove() {
    if (this.databaseUrl) await queryPostgres(this.serverUrl, `drop database ${this.name} with (force)`);
    rmSync(this.data, { recursive: true, force: true });
  }
}

export async function newStorage(...args) {
  const storage = new Storage(...args);
  await storage.create();
  onTestFinished(() => storage.remove());
  return storage;
}
