import { groupBy, minBy } from '../../../base/collections.js';
import type { IsoDate } from '../../../calendar/date.js';
import type { Source } from '../../files/source.js';
import { headText } from '../../files/text.js';
import type { TradesFormat } from '../../format.js';
import { parseDate } from '../../table/moments.js';
import { LINE_BREAK } from '../../table/quotes.js';
import { cellsIn, delimiterIn } from './layout.js';

const HEADER = /^(?=.*\b(AcaoAtualizacao|UpdActn)\b).*\b(CodigoInstrumento|TckrSymb)\b/im;
/** Some hundreds of rows. */
const DATING_BYTES = 32 * 1024;

/** B3's trade-by-trade file. Its scanner is loaded only when there is one to read. */
export const TICKS: TradesFormat = {
  holds: 'trades',
  matches: (start) => HEADER.test(start),
  dateOf,
  read: async (...job) => (await import('./read.js')).readTicks(...job),
};

function commonest(dates: readonly IsoDate[]): IsoDate | undefined {
  return minBy([...groupBy(dates, (date) => date)], ([, { length }]) => -length)?.[0];
}

/**
 * The trade date of a trade-by-trade file, by its first rows; nothing for a header alone. Rows may be dated the next
 * or previous day, so the file's reference date decides, unless the whole file is seen to have no trade of that day.
 */
function dateOf(source: Source): IsoDate | undefined {
  const isWhole = !source.isWorkbook && source.head.length <= DATING_BYTES;
  const lines = headText(source, DATING_BYTES).split(LINE_BREAK);
  const start = lines.findIndex((line) => HEADER.test(line));
  if (start < 0) return undefined;
  const delimiter = delimiterIn(lines[start]!);
  const [headings = [], ...rows] = lines.slice(start).map((line) => cellsIn(line, delimiter));
  const datesUnder = (heading: RegExp): IsoDate[] => {
    const column = headings.findIndex((each) => heading.test(each));
    const whole = rows.filter((cells) => cells.length >= headings.length);
    return whole.flatMap((cells) => parseDate(cells[column]?.trim() ?? '') ?? []);
  };
  const reference = commonest(datesUnder(/DataReferencia|RptDt/i));
  const traded = datesUnder(/DataNegocio|TradDt/i);
  return reference && (!isWhole || traded.includes(reference)) ? reference : (commonest(traded) ?? reference);
}
