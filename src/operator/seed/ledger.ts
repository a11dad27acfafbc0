import type { Keyring } from '../../platform/keyring.js';
import type { Fingerprints, SeedRecord } from '../../store/operator/seed-records.js';
import type { Store } from '../../store/store.js';

type Value = string | number | boolean | null | string[];
type Fields = Record<string, Value>;

export interface Merged<Values> {
  values: Values;
  /** Fields that changed both in the file and since it was loaded. The later change stands. */
  kept: string[];
}

/**
 * Remembers what seeds have made, and with which values. That third version, beside the file's and the database's,
 * tells a change in the file from a change made since. A key, such as "client shop-web", names an entry of the file.
 */
export class Ledger {
  readonly #store: Store;
  readonly #keys: Keyring;
  readonly #records: Map<string, SeedRecord>;
  readonly #askedFor: Set<string> = new Set();

  static async open(store: Store, keys: Keyring): Promise<Ledger> {
    return new Ledger(store, keys, await store.seedRecords.all());
  }

  private constructor(store: Store, keys: Keyring, records: SeedRecord[]) {
    this.#store = store;
    this.#keys = keys;
    this.#records = new Map(records.map((record) => [record.keyHash, record]));
  }

  /** The id of what an earlier load made for this entry. It may have been deleted since. */
  idOf(key: string): string | undefined {
    const keyHash = this.#hash(key);
    this.#askedFor.add(keyHash);
    return this.#records.get(keyHash)?.entityId;
  }

  /** The ids of what earlier loads made, and this one has not come across. */
  leftOver(): string[] {
    return [...this.#records.values()]
      .filter(({ keyHash }) => !this.#askedFor.has(keyHash))
      .map(({ entityId }) => entityId);
  }

  /** Lets a new entry take over the entity of one that is no longer in the file. Says whether it could. */
  async rename(entityId: string, key: string, keysInFile: string[]): Promise<boolean> {
    const record = [...this.#records.values()].find((candidate) => candidate.entityId === entityId);
    if (!record || keysInFile.some((inFile) => this.#hash(inFile) === record.keyHash)) return false;
    this.#records.delete(record.keyHash);
    await this.#store.seedRecords.remove(record.keyHash);
    await this.#save({ ...record, keyHash: this.#hash(key) });
    return true;
  }

  /**
   * What the entity should hold now: the file's values, except where `current` has changed since they were loaded.
   * A field that the file leaves `unset`, and has never set, is none of its business.
   */
  async merge<Values extends Fields>(
    key: string,
    entityId: string,
    wanted: Values,
    current: Values | undefined,
    unset: Partial<Values> = {},
  ): Promise<Merged<Values>> {
    const keyHash = this.#hash(key);
    const before = this.#records.get(keyHash)?.fingerprints ?? {};
    const fingerprints: Fingerprints = {};
    const values: Fields = {};
    const kept: string[] = [];
    for (const [field, value] of Object.entries(wanted)) {
      const print = (item: unknown): string => this.#hash(JSON.stringify([entityId, field, item]));
      const now = current?.[field];
      const loaded = before[field];
      if (loaded === undefined && value === unset[field]) {
        values[field] = now ?? value;
      } else if (Array.isArray(value)) {
        fingerprints[field] = value.map(print);
        const wasLoaded = (item: string): boolean => Array.isArray(loaded) && loaded.includes(print(item));
        const staying = Array.isArray(now) ? now.filter((item) => value.includes(item) || !wasLoaded(item)) : [];
        values[field] = [...new Set([...staying, ...value.filter((item) => !wasLoaded(item))])];
      } else if (now === undefined || now === value || loaded === undefined || loaded === print(now)) {
        fingerprints[field] = print(value);
        values[field] = value;
      } else {
        fingerprints[field] = loaded;
        values[field] = now;
        if (loaded !== print(value)) kept.push(field);
      }
    }
    if (JSON.stringify(fingerprints) !== JSON.stringify(before)) await this.#save({ keyHash, entityId, fingerprints });
    return { values: values as Values, kept };
  }

  async #save(record: SeedRecord): Promise<void> {
    this.#records.set(record.keyHash, record);
    await this.#store.seedRecords.save(record);
  }

  #hash(text: string): string {
    return this.#keys.lookupHash('seed', text);
  }
}
