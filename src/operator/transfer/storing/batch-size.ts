import { MINUTE } from '../../../platform/clock.js';
import type { OperatorDeps } from '../../deps.js';

/** Small enough that a running server never waits long for the write lock. */
export const SMALL_BATCH = 500;
/** Its pages still fit into the cache. */
const LARGEST_BATCH = 3000;
const BATCHES = 250;

/** How many users go into one commit: more in a large import, but only while nobody else wants to write. */
export class BatchSize {
  current: number = SMALL_BATCH;
  readonly #large: number;
  #isPrepared: boolean | undefined;
  #version: number | undefined;
  #othersWroteAt: number = Number.NEGATIVE_INFINITY;

  constructor(
    readonly deps: OperatorDeps,
    users: number,
  ) {
    // Behind any door but a command, this process is the server.
    this.#large = deps.caller ? SMALL_BATCH : Math.min(LARGEST_BATCH, Math.round(users / BATCHES));
  }

  /** After each batch. */
  async adjust(): Promise<void> {
    if (this.#large <= SMALL_BATCH) return;
    const { store, clock } = this.deps;
    this.#isPrepared ??= await store.bulkWrites.prepare();
    if (!this.#isPrepared) return;
    const version = await store.bulkWrites.othersVersion();
    if (version !== (this.#version ?? version)) this.#othersWroteAt = clock.now();
    this.#version = version;
    this.current = clock.now() - this.#othersWroteAt > MINUTE ? this.#large : SMALL_BATCH;
  }
}
