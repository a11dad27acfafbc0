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
import { emptyReport, type UploadSettings, type UploadState, withoutSecrets } from './upload-state.js';

export const MAX_UPLOAD_BYTES: number = 100 * 1024 * 1024;
/** How long a checked file waits for the word to import it. */
export const UPLOAD_LIFE: number = 30 * MINUTE;
/** After this long without a word, its process is taken to have ended. */
const SILENCE = 30 * SECOND;

/** With settings, it asks for another dry run. A secret that they leave out stays as it was. */
type Step = 'import' | 'cancel' | UploadSettings;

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
  if (state.stage !== 'checked' || stored.nextStep === null) return state;
  const isForReal = stored.nextStep === 'import';
  return { ...state, ...emptyReport(), stage: isForReal ? 'importing' : 'checking', isForReal, share: 0 };
}

/** Those whose file is with this process. */
export class Uploads {
  readonly #held: Map<string, Upload> = new Map();

  /** Takes the files over, and begins with a dry run. An earlier import of this admin's stops. */
  async begin(
    deps: OperatorDeps,
    admin: User,
    files: SpooledFile[],
    settings: UploadSettings,
    warn: Warn,
  ): Promise<void> {
    const upload = new Upload(deps, files, settings, warn);
    const { id } = upload.state;
    this.#held.set(id, upload);
    await upload.begin(admin, () => this.#held.delete(id));
  }

  /** `id` and `round` are those of the import as the admin was shown it. */
  async ask(
    deps: OperatorDeps,
    admin: User,
    { id, round }: Pick<UploadState, 'id' | 'round'>,
    step: Step,
  ): Promise<void> {
    await inTransaction(deps, async (locked) => {
      await locked.store.lock(`import ${id}`);
      const state = await uploadOf(locked, admin);
      if (state?.id !== id) throw new ConflictError('Another file has been uploaded since. Look at that one first.');
      if (step !== 'cancel' && state.stage !== 'checked') return;
      if (step === 'import' && state.round !== round)
        throw new ConflictError('The file has been checked again since, with other settings. Look at that first.');
      const stored = typeof step === 'string' ? step : deps.keys.seal(`import step ${id}`, JSON.stringify(step));
      await locked.store.imports.setNextStep(id, stored);
    });
    await this.#held.get(id)?.reports.run();
  }

  async stop(): Promise<void> {
    await Promise.all([...this.#held.values()].map((upload) => upload.stop(GONE)));
  }
}

type Warn = (error: unknown) => void;

class Upload {
  readonly state: UploadState;
  readonly reports: Repeating;
  readonly #stopping: AbortController = new AbortController();
  #ended: Promise<void> = Promise.resolve();
  /** Set while it waits for the admin. */
  #goOn: ((step: Step) => void) | undefined;
  #checkedAt: number = Number.POSITIVE_INFINITY;

  constructor(
    readonly deps: OperatorDeps,
    readonly files: SpooledFile[],
    readonly firstSettings: UploadSettings,
    readonly warn: Warn,
  ) {
    this.state = {
      ...emptyReport(),
      id: randomId(),
      fileName: files.map(({ name }) => name).join(' and '),
      stage: 'checking',
      round: 1,
      isForReal: false,
      share: 0,
      settings: withoutSecrets(firstSettings),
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
      .then(() => Promise.all([this.reports.stop(), ...this.files.map((file) => file.close())]))
      .then(onEnd, onEnd);
    return recorded;
  }

  stop(reason: string): Promise<void> {
    this.#stopping.abort(new SetupError(reason));
    this.#goOn?.('cancel');
    return this.#ended;
  }

  async #work(): Promise<void> {
    let settings = this.firstSettings;
    for (;;) {
      await this.#run(settings, true);
      const step = await this.#nextStep();
      this.#stopping.signal.throwIfAborted();
      if (typeof step === 'string') break;
      settings = {
        ...step,
        pepper: step.pepper ?? settings.pepper,
        hashConfig: step.hashConfig ?? settings.hashConfig,
      };
    }
    await this.#run({ ...settings, trial: undefined }, false);
    this.state.stage = 'done';
  }

  #nextStep(): Promise<Step> {
    this.state.stage = 'checked';
    this.#checkedAt = this.deps.clock.now();
    return new Promise((goOn) => {
      this.#goOn = goOn;
      if (this.#stopping.signal.aborted) goOn('cancel');
      this.reports.run();
    });
  }

  async #run(settings: UploadSettings, dryRun: boolean): Promise<void> {
    const { state, files } = this;
    const { signal } = this.#stopping;
    const stage = dryRun ? 'checking' : 'importing';
    Object.assign(state, emptyReport(), { stage, isForReal: !dryRun, share: 0, settings: withoutSecrets(settings) });
    const { runUpload } = await import('./run-upload.js');
    await runUpload(this.deps, files, settings, { dryRun, signal }, state, () => {
      state.share = files.reduce((sum, { position, size }) => sum + position / size, 0) / files.length;
      signal.throwIfAborted();
    });
  }

  #sealed(): string {
    return this.deps.keys.seal(`import ${this.state.id}`, JSON.stringify(this.state));
  }

  async #report(): Promise<void> {
    const { store, clock } = this.deps;
    const stored = await store.imports.report(this.state.id, this.#sealed(), clock.now());
    if (!stored || stored.nextStep === 'cancel') this.stop(CANCELLED);
    else if (stored.nextStep !== null) await this.#take(stored.nextStep);
    else if (clock.now() - this.#checkedAt > UPLOAD_LIFE) this.stop(GONE);
  }

  async #take(stored: string): Promise<void> {
    const { state, deps } = this;
    if (state.stage !== 'checked') return;
    if (stored === 'import') return this.#goOn?.('import');
    const settings: UploadSettings = JSON.parse(deps.keys.unseal(`import step ${state.id}`, stored));
    // The new state is on record before the step goes, so no page can show the old dry run as the latest.
    const next = JSON.stringify({ ...state, ...emptyReport(), stage: 'checking', round: state.round + 1 });
    await deps.store.imports.report(state.id, deps.keys.seal(`import ${state.id}`, next), deps.clock.now());
    await deps.store.imports.clearNextStep(state.id, stored);
    Object.assign(state, { stage: 'checking', round: state.round + 1 });
    this.#goOn?.(settings);
  }
}
