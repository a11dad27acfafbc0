import { setMaxListeners } from 'node:events';
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { QueueDeps } from './queue.js';

/** Each holds two connections until it has answered well. */
const MAX_RECIPIENTS_AT_ONCE = 250;
const FIRST_WIDTH = 2;
const FULL_WIDTH = 16;

/** Tries up to `width` of a recipient's due notices. Undefined where none was due, and otherwise whether all arrived. */
export type TryBatch = (recipient: string, width: number, stopping: AbortSignal) => Promise<boolean | undefined>;

/** Works on each recipient's notices apart from all others', so that one who hangs holds up only their own. */
export class Dispatcher {
  readonly #busy: Map<string, Promise<void>> = new Map();
  /** In the order of their turns. */
  readonly #waiting: Set<string> = new Set();
  readonly #stopping: AbortController = new AbortController();
  readonly #deps: QueueDeps;
  readonly #tryBatch: TryBatch;
  readonly #onError: (error: unknown) => void;

  constructor(deps: QueueDeps, tryBatch: TryBatch, onError: (error: unknown) => void) {
    this.#deps = deps;
    this.#tryBatch = tryBatch;
    this.#onError = onError;
    setMaxListeners(0, this.#stopping.signal);
  }

  /** Begins on all that is due, and waits for no answer. */
  async begin(): Promise<void> {
    for await (const recipient of this.#deps.store.notices.dueRecipients(this.#deps.clock.now())) {
      if (!this.#busy.has(recipient)) this.#waiting.add(recipient);
      this.#giveTurns();
    }
  }

  /** Resolves when nothing is being sent. */
  async settled(): Promise<void> {
    while (this.#busy.size > 0) await Promise.all(this.#busy.values());
  }

  /** What was being sent is tried again once its claim has lapsed. */
  stop(): Promise<void> {
    this.#stopping.abort();
    return this.settled();
  }

  #giveTurns(): void {
    for (const recipient of this.#waiting) {
      if (this.#busy.size >= MAX_RECIPIENTS_AT_ONCE || this.#stopping.signal.aborted) return;
      this.#waiting.delete(recipient);
      const ended = (): void => {
        this.#busy.delete(recipient);
        this.#giveTurns();
      };
      this.#busy.set(recipient, this.#workOn(recipient).catch(this.#onError).then(ended));
    }
  }

  async #workOn(recipient: string): Promise<void> {
    const { signal } = this.#stopping;
    for (let width = FIRST_WIDTH; !signal.aborted; await nextTurn()) {
      const allArrived = await this.#tryBatch(recipient, width, signal);
      if (allArrived === undefined || this.#waiting.size > 0) return;
      width = allArrived ? FULL_WIDTH : FIRST_WIDTH;
    }
  }
}
