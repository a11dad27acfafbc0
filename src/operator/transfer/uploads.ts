// An import from a page. The process that received the file keeps it and does the work. It tells of that in the
// database, and takes its next step from there, so the admin's later requests may reach any node.

import { inTransaction } from '../../access/deps.js';
import { DAY, MINUTE, SECOND } from '../../platform/clock.js';
import type { SpooledFile } from '../../platform/files/given-file.js';
import { randomId } from '../../platform/random.js';
import { type Repeating, repeat } from '../../platform/repeat.js';
import { SetupError } from '../../platform/setup-error.js';
import type { User } from '../../store/accounts/users.js';
import type { OperatorDeps } from '../deps.js';
import { ConflictError } from '../refusals.js';
import type { ImportTotals } from './import.js';

export const MAX_UPLOAD_BYTES: number = 100 * 1024 * 1024;
/** How long a checked file waits for the word to import it. */
export const UPLOAD_LIFE: number = 30 * MINUTE;
const MAX_LISTED = 100;
/** After this long without a word, its process is taken to have ended. */
const SILENCE = 30 * SECOND;

export interface UploadState {
  id: string;
  fileName: string;
  stage: 'checking' | 'checked' | 'importing' | 'done' | 'stopped';
  /** Of the file, from 0 to 1. */
  share: number;
  /** False until the dry run is over and the word is given. */
  isForReal: boolean;
  totals: ImportTotals;
  notes: string[];
  /** The first few. */
  refusals: { line: number; cause: string }[];
  problem?: string;
}

type Step = 'import' | 'cancel';

const NOTHING: ImportTotals = { added: 0, alreadyThere: 0, refused: 0 };
const CANCELLED = 'It was cancelled.';
const GONE = 'The server stopped, or the file had waited too long.';

export async function uploadOf({ store, keys, clock }: OperatorDeps, admin: User): Promise<UploadState | undefined> {
  const stored = await store.imports.find(admin.id);
  if (!stored) return undefined;
  const state: UploadState = JSON.parse(keys.unseal(`import ${stored.id}`, stored.sealed));
  if (state.stage === 'done' || state.stage === 'stopped') return state;
  if (clock.now() - stored.seenAt > SILENCE) return { ...state, stage: 'stopped', problem: GONE };
  if (stored.nextStep === 'cancel' && state.stage !== 'importing')
    return { ...state, stage: 'stopped', problem: CANCELLED };
  const isAboutToStart = state.stage === 'checked' && stored.nextStep === 'import';
  return isAboutToStart ? { ...state, stage: 'importing', isForReal: true, share: 0, totals: NOTHING } : state;
}

/** Those whose file is with this process. */
export class Uploads {
  readonly #held: Map<string, Upload> = new Map();

  /** Takes the file over, and begins with a dry run. An earlier import of this admin's stops. */
  async begin(deps: OperatorDeps, admin: User, file: SpooledFile, options: Options, warn: Warn): Promise<void> {
    const upload = new Upload(deps, file, options, warn);
    const { id } = upload.state;
    this.#held.set(id, upload);
    await upload.begin(admin, () => this.#held.delete(id));
  }

  /** `id` is that of the import which the admin was shown. */
  async ask(deps: OperatorDeps, admin: User, id: string, step: Step): Promise<void> {
    await inTransaction(deps, async (locked) => {
      const state = await uploadOf(locked, admin);
      if (state?.id !== id) throw new ConflictError('Another file has been uploaded since. Look at that one first.');
      if (step === 'cancel' || state.stage === 'checked') await locked.store.imports.setNextStep(id, step);
    });
    await this.#held.get(id)?.reports.run();
  }

  async stop(): Promise<void> {
    await Promise.all([...this.#held.values()].map((upload) => upload.stop(GONE)));
  }
}

interface Options {
  allowNoPassword: boolean;
}

type Warn = (error: unknown) => void;

class Upload {
  readonly state: UploadState;
  readonly reports: Repeating;
  readonly #stopping: AbortController = new AbortController();
  #ended: Promise<void> = Promise.resolve();
  #goOn: (() => void) | undefined;
  #checkedAt: number = Number.POSITIVE_INFINITY;

  constructor(
    readonly deps: OperatorDeps,
    readonly file: SpooledFile,
    readonly options: Options,
    readonly warn: Warn,
  ) {
    const fileName = file.name;
    this.state = {
      id: randomId(),
      fileName,
      stage: 'checking',
      isForReal: false,
      share: 0,
      totals: NOTHING,
      notes: [],
      refusals: [],
    };
    this.reports = repeat(SECOND, () => this.#report(), warn);
  }

  /** Resolves once the import is on record. */
  begin(admin: User, onEnd: () => void): Promise<void> {
    const now = this.deps.clock.now();
    const stored = { id: this.state.id, sealed: this.#sealed(), seenAt: now };
    const recorded = this.deps.store.imports.replace(admin.id, stored, now + DAY);
    this.#ended = recorded
      .then(() => this.#work())
      .catch((error: unknown) => {
        if (!(error instanceof SetupError)) this.warn(error);
        const problem = error instanceof SetupError ? error.message : 'Something failed. The log says what.';
        Object.assign(this.state, { stage: 'stopped', problem });
      })
      .then(() => this.reports.run())
      .then(() => Promise.all([this.reports.stop(), this.file.close()]))
      .then(onEnd, onEnd);
    return recorded;
  }

  stop(reason: string): Promise<void> {
    this.#stopping.abort(new SetupError(reason));
    this.#goOn?.();
    return this.#ended;
  }

  async #work(): Promise<void> {
    await this.#run(true);
    this.state.stage = 'checked';
    this.#checkedAt = this.deps.clock.now();
    await new Promise<void>((goOn) => {
      this.#goOn = goOn;
      if (this.#stopping.signal.aborted) goOn();
      this.reports.run();
    });
    this.#stopping.signal.throwIfAborted();
    await this.#run(false);
    this.state.stage = 'done';
  }

  async #run(dryRun: boolean): Promise<void> {
    const [{ importUsers }, { readRows }, { encodingOf }] = await Promise.all([
      import('./import.js'),
      import('./read-rows.js'),
      import('./text-stream.js'),
    ]);
    const { state, file } = this;
    Object.assign(state, {
      stage: dryRun ? 'checking' : 'importing',
      isForReal: !dryRun,
      share: 0,
      totals: NOTHING,
      notes: [],
      refusals: [],
    });
    const note = (message: string): unknown => state.notes.length < MAX_LISTED && state.notes.push(message);
    const encoding = await encodingOf(file);
    if (encoding === 'windows-1252') note('The file is not UTF-8, so it is read as Windows-1252.');
    const watcher = {
      refused: (line: number, cause: string): unknown =>
        state.refusals.length < MAX_LISTED && state.refusals.push({ line, cause }),
      progress: (totals: ImportTotals): void => {
        Object.assign(state, { totals: { ...totals }, share: file.position / file.size });
        this.#stopping.signal.throwIfAborted();
      },
    };
    await importUsers(this.deps, readRows(file, encoding, note), watcher, { dryRun, ...this.options });
  }

  #sealed(): string {
    return this.deps.keys.seal(`import ${this.state.id}`, JSON.stringify(this.state));
  }

  async #report(): Promise<void> {
    const { store, clock } = this.deps;
    const stored = await store.imports.report(this.state.id, this.#sealed(), clock.now());
    if (!stored || stored.nextStep === 'cancel') this.stop(CANCELLED);
    else if (stored.nextStep === 'import') this.#goOn?.();
    else if (clock.now() - this.#checkedAt > UPLOAD_LIFE) this.stop(GONE);
  }
}
