import type { CompiledQuery, DatabaseConnection, Driver, QueryResult } from 'kysely';
import type { SqliteConnection } from './driver.js';
import { keptStatements, type Statement } from './statements.js';

interface Waiter<Result> {
  resolve(result: Result): void;
  reject(error: unknown): void;
}

interface WaitingRead extends Waiter<unknown> {
  sql: string;
  values: unknown[];
}

/**
 * Does together all that requests asked of SQLite in one turn of the event loop. Their reads share one lock on the
 * file, taken after the last of them arrived, and their writes share one commit, which each of them waits for.
 */
export class SqliteTurns implements Driver, DatabaseConnection {
  readonly #sqlite: SqliteConnection;
  readonly #endOfTurn: () => Promise<unknown>;
  readonly #prepared: (sql: string) => Statement;
  readonly #reads: WaitingRead[] = [];
  readonly #borrowers: ((connection: DatabaseConnection) => void)[] = [];
  readonly #uncommitted: Waiter<void>[] = [];
  #turn: Promise<void> | undefined;
  #giveBack: () => void = () => undefined;
  /** The present borrower's transaction: the shared one itself if it came first, and otherwise a savepoint in it. */
  #transaction: { isSavepoint: boolean; lostTo?: unknown } | undefined;

  constructor(sqlite: SqliteConnection, endOfTurn: () => Promise<unknown>) {
    this.#sqlite = sqlite;
    this.#endOfTurn = endOfTurn;
    this.#prepared = keptStatements(sqlite);
  }

  /** The first row of a query, outside any caller's transaction. */
  read(sql: string, values: unknown[]): Promise<unknown> {
    this.#turn ??= this.#takeTurn();
    return new Promise((resolve, reject) => this.#reads.push({ sql, values, resolve, reject }));
  }

  async init(): Promise<void> {}

  acquireConnection(): Promise<DatabaseConnection> {
    this.#turn ??= this.#takeTurn();
    return new Promise((lend) => this.#borrowers.push(lend));
  }

  /** Even a borrower that only read waits for the commit, since it may have read what an earlier one wrote. */
  async releaseConnection(): Promise<void> {
    this.#transaction = undefined;
    this.#giveBack();
    if (this.#sqlite.inTransaction)
      await new Promise<void>((resolve, reject) => this.#uncommitted.push({ resolve, reject }));
  }

  async executeQuery<Row>({ sql, parameters }: CompiledQuery): Promise<QueryResult<Row>> {
    this.#refuseIfLost();
    const statement = this.#prepared(sql);
    try {
      if (statement.writes && !this.#sqlite.inTransaction) this.#begin();
      return statement.execute(parameters) as QueryResult<Row>;
    } catch (error) {
      // On a full disk SQLite rolls back by itself, and that takes the earlier borrowers' writes too.
      if (this.#sqlite.inTransaction) throw error;
      this.#failUncommitted(error);
      if (this.#transaction) this.#transaction.lostTo = error;
      throw error;
    }
  }

  streamQuery(): never {
    throw new Error('The store streams no query.');
  }

  async beginTransaction(): Promise<void> {
    const isSavepoint = this.#sqlite.inTransaction;
    if (isSavepoint) this.#run('savepoint borrower');
    else this.#begin();
    this.#transaction = { isSavepoint };
  }

  async commitTransaction(): Promise<void> {
    this.#refuseIfLost();
    if (this.#transaction?.isSavepoint) this.#run('release borrower');
  }

  async rollbackTransaction(): Promise<void> {
    if (this.#sqlite.inTransaction)
      this.#sqlite.exec(this.#transaction?.isSavepoint ? 'rollback to borrower; release borrower' : 'rollback');
  }

  async destroy(): Promise<void> {
    while (this.#turn) await this.#turn;
    this.#sqlite.close();
  }

  async #takeTurn(): Promise<void> {
    await this.#endOfTurn();
    this.#answerReads(this.#reads.splice(0));
    for (const lend of this.#borrowers.splice(0)) {
      await new Promise<void>((giveBack) => {
        this.#giveBack = giveBack;
        lend(this);
      });
    }
    this.#commit();
    this.#turn = this.#reads.length + this.#borrowers.length > 0 ? this.#takeTurn() : undefined;
  }

  #answerReads(reads: WaitingRead[]): void {
    const sharesLock = reads.length > 1 && this.#sqlite.open;
    if (sharesLock) this.#run('begin');
    for (const { sql, values, resolve, reject } of reads) {
      try {
        resolve(this.#prepared(sql).first(values));
      } catch (error) {
        reject(error);
      }
    }
    this.#commit();
  }

  /** What is left of a lost transaction must not be committed by itself. */
  #refuseIfLost(): void {
    if (this.#transaction?.lostTo) throw this.#transaction.lostTo;
  }

  /** Takes the write lock at once: a transaction that upgrades later fails, without waiting, beside another process. */
  #begin(): void {
    this.#run('begin immediate');
  }

  #commit(): void {
    try {
      if (this.#sqlite.inTransaction) this.#run('commit');
      for (const { resolve } of this.#uncommitted.splice(0)) resolve();
    } catch (error) {
      this.#failUncommitted(error);
      if (this.#sqlite.inTransaction) this.#run('rollback');
    }
  }

  #failUncommitted(error: unknown): void {
    for (const { reject } of this.#uncommitted.splice(0)) reject(error);
  }

  #run(sql: string): void {
    this.#prepared(sql).execute([]);
  }
}
