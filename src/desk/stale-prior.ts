import { unlessRefused, type Warning } from '../base/problems.js';
import { listed } from '../base/wording.js';
import type { IsoDate } from '../calendar/date.js';
import { isFile } from '../host/folders.js';
import { startHashing } from '../host/hash.js';
import type { AuditEntry } from '../pricing/audit.js';
import type { Manifest } from '../store/manifest.js';
import { auditIfReadable, readRun } from '../store/run.js';
import { latestRun, type StoredRun } from '../store/runs.js';
import { restingOnOthers } from './stale-days.js';

const CODE = 'stale-prior';

/** A file that has gone was pruned, which replaces nothing. */
async function changedFiles({ inputs, date }: Manifest): Promise<Warning[]> {
  const warnings: Warning[] = [];
  for (const { file, sha256 } of inputs.filter(({ role }) => role === 'prior')) {
    if ((await isFile(file)) && (await startHashing(file).result) !== sha256)
      warnings.push({
        code: CODE,
        message: `its prior, ${file}, has changed since; if that was a correction, run ${date} again`,
      });
  }
  return warnings;
}

/** Whether the prices that a run took for yesterday's have been replaced since: by a later run, or in their file. */
export async function stalePrior(
  manifest: Manifest,
  audit: readonly AuditEntry[],
  yesterday: IsoDate,
  out: string,
): Promise<Warning[]> {
  const latest = await latestRun(out, yesterday);
  // A run that was given a prior of its own chose it over any that was stored by then.
  const isNewer =
    latest &&
    (manifest.prior_run
      ? manifest.prior_run !== `${latest.date}/${latest.name}`
      : await isMadeAfter(latest, manifest));
  const tickers = isNewer ? restingOnOthers(audit, (await auditIfReadable(latest)) ?? []) : [];
  const message = `its prior has been replaced by ${latest?.folder}, with other prices of ${listed(tickers)}; run ${manifest.date} and the days after it again`;
  return [...(tickers.length > 0 ? [{ code: CODE, message }] : []), ...(await changedFiles(manifest))];
}

async function isMadeAfter(run: StoredRun, { created }: Manifest): Promise<boolean> {
  const other = await unlessRefused(readRun(run));
  return other !== undefined && other.manifest.created >= created;
}
