// PTAX as the central bank's site exports it: CotacoesMoedasPeriodo.csv for one currency, and yyyymmdd.csv for all.
// It has no header. The columns are the date, the currency's number, its type, its code, the buying rate, the selling
// rate and two parities:
//
//   03022025;220;A;USD;5,8681;5,8687;1,0000;1,0000
import { Decimal } from '../../base/decimal.js';
import { refuse } from '../../base/problems.js';
import { quoted } from '../../base/wording.js';
import type { IsoDate } from '../../calendar/date.js';
import type { Source } from '../files/source.js';
import { eachLine, headText } from '../files/text.js';
import type { IndicatorsFormat, IndicatorSink } from '../format.js';
import type { Reading } from '../reading.js';
import { DateOrder } from '../table/date-order.js';
import { cellsOf } from '../table/headings.js';
import { parseDate } from '../table/moments.js';
import { plainNumber } from '../table/numbers.js';

/** The central bank's number for it. */
const DOLLAR = '220';

/** The start of a row, as far as the currency's code. It captures the delimiter. */
const ROW_START = /\d["' ]*([;,\t|])["' ]*[\d.E+]{1,9}["' ]*\1["' ]*[AB]["' ]*\1["' ]*[A-Z]{3}\b/i;

/** The period's file writes DDMMYYYY, and a spreadsheet drops its leading zero. */
function dateIn(text: string): IsoDate | undefined {
  const dayFirst = /^(\d\d?)(\d\d)((?:19|20)\d\d)$/.exec(text);
  return (dayFirst && parseDate(dayFirst.slice(1).join('/'))) ?? parseDate(text);
}

/** A rate is never in the thousands, so either mark is the decimal one. */
function rateIn(text: string): Decimal | undefined {
  const number = plainNumber(text.replace(',', '.'), 'en');
  return number === undefined ? undefined : new Decimal(number);
}

async function eachRow(source: Source, visit: (cells: readonly string[], line: number) => void): Promise<void> {
  if (source.isWorkbook) return (await import('../table/workbook/book.js')).eachShownRow(source, visit);
  const delimiter = ROW_START.exec(headText(source))?.[1] ?? ';';
  return eachLine(source, (text, line) => {
    const cells = cellsOf(text, delimiter);
    if (cells.length === 0)
      refuse('a quote opened here is not closed on its line; download the file again', {
        file: source.name,
        line,
        code: 'truncated',
      });
    visit(cells, line);
  });
}

async function readPtaxExport(source: Source, { findings }: Reading, add: IndicatorSink): Promise<void> {
  const file = source.name;
  const dateOrder = new DateOrder();
  let dollarRows = 0;
  await eachRow(source, (cells, line) => {
    // Whoever keeps the file may have put a column before the date.
    const currency = cells.findIndex(
      (cell, i) => i >= 3 && (/^usd$/i.test(cell) || (cells[i - 2] === DOLLAR && cells[i - 1] === 'A')),
    );
    if (currency < 0) return;
    dollarRows++;
    const fail = (what: string): void => findings.problem({ file, line }, `${what}; download the file again`);
    const [dateText = '', , , , buyingText = '', sellingText = '', parity] = cells.slice(currency - 3);
    if (parity === undefined)
      return findings.problem(
        { file, line, code: 'truncated' },
        'the row is cut short, so the file is truncated; download it again',
      );
    dateOrder.see(dateText, line);
    const date = dateIn(dateText);
    const buying = rateIn(buyingText);
    const selling = rateIn(sellingText);
    if (!date) return fail(`${quoted(dateText)} is not a date`);
    if (!buying || !selling) return fail(`${quoted(buying ? sellingText : buyingText)} is not a number`);
    if (selling.lt(buying) || !rateIn(parity)?.eq(1))
      return fail("the dollar's code is not followed by its buying rate, its selling rate and a parity of 1");
    add({ name: 'PTAX', key: '', date, value: selling }, { file, line });
  });
  dateOrder.report(file, findings);
  if (dollarRows === 0)
    refuse("it holds other currencies' rates and none of the dollar; PTAX is the dollar's, so export USD", {
      file,
    });
}

export const PTAX_EXPORT: IndicatorsFormat = {
  holds: 'indicators',
  matches: (start) => ROW_START.test(start),
  read: readPtaxExport,
};
