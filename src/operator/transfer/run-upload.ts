import type { GivenFile } from '../../platform/files/given-file.js';
import { SetupError } from '../../platform/setup-error.js';
import type { OperatorDeps } from '../deps.js';
import { findingsOf } from './findings.js';
import { Import, type ImportOptions, type ImportWatcher } from './import.js';
import { Survey } from './survey.js';
import { tryPassword } from './try-password.js';
import { MAX_LISTED, type UploadReport, type UploadSettings } from './upload-state.js';

/** One run over an admin's files. It fills `report` in as it goes. */
export async function runUpload(
  deps: OperatorDeps,
  files: GivenFile[],
  { update, restoreDeleted, trial, ...reading }: UploadSettings,
  options: ImportOptions,
  report: UploadReport,
  progress: () => void,
): Promise<void> {
  const listIn =
    (list: UploadReport['refusals']): ImportWatcher['refused'] =>
    ({ file, where }, text) => {
      if (list.length < MAX_LISTED) list.push({ place: files.length > 1 ? `${where} of ${file}` : where, text });
    };
  const survey = await Survey.ofFiles(files, reading, deps.clock.now(), progress);
  try {
    const findings = findingsOf(survey);
    report.findings = survey.failure ? undefined : findings;
    if (trial && !survey.failure) report.trial = await tryPassword(survey, trial.email, trial.password);
    if (findings.questions[0] && !options.dryRun) throw new SetupError(findings.questions[0].cause);
    if (findings.questions[0]) return;
    const watcher = { refused: listIn(report.refusals), remarked: listIn(report.remarks), progress };
    const job = new Import(deps, survey, watcher, { ...options, update, restoreDeleted });
    Object.assign(report, { totals: job.totals, firstUsers: job.firstUsers });
    await job.run();
  } finally {
    survey.close();
  }
}
