// A run keeps only the trades that its steps read. An override can send a maturity on to a step that reads others,
// as when DI1 loses its last pivot and P5 averages the whole day.
import { refuse } from '../../base/problems.js';
import { listed } from '../../base/wording.js';
import type { Day } from '../../day/day.js';
import { startHashing } from '../../host/hash.js';
import { roleByName } from '../../inputs/day/files.js';
import type { Source } from '../../inputs/files/source.js';
import { formatOf } from '../../inputs/formats.js';
import { readingOf } from '../../inputs/options.js';
import { openSources } from '../../sources/files.js';
import type { Manifest } from '../../store/manifest.js';

/** The tickers of which a rerun asked for trades that the stored run had not. */
export function tradesNotKept(stored: Day, rerun: Day): string[] {
  const asked = stored.tape?.questions();
  return [...(rerun.tape?.questions() ?? [])]
    .filter(([ticker, questions]) => questions.some((question) => !asked?.get(ticker)?.includes(question)))
    .map(([ticker]) => ticker);
}

/** An archive may hold a day's other inputs too. */
function tradesAmong(sources: readonly Source[]): readonly Source[] {
  const trades = sources.filter((source) => (formatOf(source)?.holds ?? roleByName(source.base)) === 'trades');
  return trades.length > 0 ? trades : sources;
}

/** The trade files that the run was given, if they are still there and the same. */
export async function originalTrades({ inputs, date }: Manifest, tickers: readonly string[]): Promise<Source[]> {
  const found: Source[] = [];
  for (const { file, sha256 } of inputs.filter(({ role }) => role === 'trades')) {
    const sources = await readingOf({}).findings.attempt(() => openSources(file));
    if (!sources || (await startHashing(file).result) !== sha256)
      refuse(
        `this needs trades of ${listed(tickers)} that the run did not keep, and the file has ${sources ? 'changed' : 'gone'}; put it back, or run ${date} from its folder with --overrides`,
        { file },
      );
    found.push(...tradesAmong(sources));
  }
  return found;
}
