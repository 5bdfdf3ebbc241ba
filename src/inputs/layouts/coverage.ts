// coverage.trades.json and coverage.books.json lie beside a stored run's copies, and say which periods those hold:
//   { "taken_from": ["day/trades.csv"], "kept": { "DI1F27": [{ "start": "16:10:00", "end": "16:20:00", "of": "all" }] } }
import * as v from 'valibot';
import { compareText } from '../../base/collections.js';
import { refuse } from '../../base/problems.js';
import { clock, formatTime, type Time } from '../../calendar/time.js';
import { type KeptPeriods, PARTLY_KEPT, type PartlyKept } from '../../day/coverage.js';
import type { Selection } from '../../day/trade-selection.js';
import type { Source } from '../files/source.js';
import { wholeText } from '../files/text.js';

export const coverageFile = (input: PartlyKept): string => `coverage.${input}.json`;

/** The input whose coverage a file of this name gives. */
export const coveredBy = (name: string): PartlyKept | undefined =>
  PARTLY_KEPT.find((input) => coverageFile(input) === name);

function timeOfText(text: string): Time {
  const [hours = 0, minutes = 0, seconds = 0, milliseconds = 0] = text.split(/[:.]/).map(Number);
  return clock(hours, minutes, seconds) + milliseconds;
}

const TIME = v.pipe(v.string(), v.regex(/^\d\d:\d\d:\d\d(\.\d{3})?$/), v.transform(timeOfText));
const COVERAGE = v.pipe(
  v.string(),
  v.parseJson(),
  v.object({
    taken_from: v.array(v.string()),
    kept: v.record(v.string(), v.array(v.object({ start: TIME, end: TIME, of: v.picklist(['all', 'call']) }))),
  }),
);

export async function readCoverage(source: Source): Promise<KeptPeriods> {
  const { success, output } = v.safeParse(COVERAGE, await wholeText(source));
  if (!success) refuse('it is not as a run wrote it; copy it from the run again', { file: source.name });
  const kept = Object.entries(output.kept).map(([ticker, all]): [string, Selection[]] => [
    ticker,
    all.map(({ of, ...period }) => ({ period, of })),
  ]);
  return { files: output.taken_from, byTicker: new Map(kept) };
}

export function coverageText({ files, byTicker }: KeptPeriods): string {
  const written = ({ period, of }: Selection): object => ({
    start: formatTime(period.start),
    end: formatTime(period.end),
    of,
  });
  const kept = [...byTicker]
    .sort(([a], [b]) => compareText(a, b))
    .map(([ticker, all]) => [ticker, all.map(written)] as const);
  // So that a run is the same bytes on Windows.
  const names = files.map((file) => file.replaceAll('\\', '/'));
  return `${JSON.stringify({ taken_from: names, kept: Object.fromEntries(kept) })}\n`;
}
