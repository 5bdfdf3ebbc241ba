import { compareText, groupBy, minBy } from '../../base/collections.js';
import { Decimal } from '../../base/decimal.js';
import { refuse } from '../../base/problems.js';
import { calendarsOn, type Closure } from '../../calendar/calendars.js';
import { dayOf, type IsoDate, type Month } from '../../calendar/date.js';
import { compound, YEAR } from '../../curves/compounding.js';
import type { SettlementRecord } from '../../day/settlement-record.js';
import { EXPIRY_RULES } from '../../instruments/expiry.js';
import { parseFuture } from '../../instruments/ticker.js';

const FACE = new Decimal(100_000);
/** The longer a maturity, the likelier that a holiday we do not know lies before it. */
const NEAREST = 5;
const MOST_DAYS = 50 * YEAR;

interface Pair {
  readonly month: Month;
  readonly rate: Decimal;
  readonly pu: Decimal;
}

/** The whole number of business days over which the rate gives the PU, to the cent. */
function businessDaysOf({ rate, pu }: Pair): number | undefined {
  const days = Math.round((YEAR * Math.log(FACE.div(pu).toNumber())) / Math.log1p(rate.toNumber() / 100));
  return days > 0 && days < MOST_DAYS && FACE.div(compound(rate, days)).minus(pu).abs().lte('0.01')
    ? days
    : undefined;
}

function dateOfPair(pair: Pair, closures: readonly Closure[] | undefined): IsoDate | undefined {
  const days = businessDaysOf(pair);
  if (days === undefined) return undefined;
  const asKnownOn = (date: IsoDate): IsoDate => {
    const calendars = calendarsOn(date, closures);
    return calendars.business.shift(EXPIRY_RULES['first-trading-day'](pair.month, calendars), -days);
  };
  return asKnownOn(asKnownOn(dayOf(pair.month, 1)));
}

/**
 * The trade date that most of the nearest DI1 maturities imply: a PU and its rate fix the days to expiry.
 * `pairs` is how many were tried.
 */
export function impliedDate(
  records: readonly SettlementRecord[],
  closures?: readonly Closure[],
): { date?: IsoDate; pairs: number } {
  const pairs = records
    .flatMap(({ ticker, settlement: rate, priceOrPu: pu }) => {
      const future = parseFuture(ticker);
      return future?.code === 'DI1' && rate && pu?.lt(FACE) ? [{ month: future.month, rate, pu }] : [];
    })
    .sort((a, b) => compareText(a.month, b.month))
    .slice(0, NEAREST);
  const votes = groupBy(
    pairs.flatMap((pair) => dateOfPair(pair, closures) ?? []),
    (date) => date,
  );
  return { date: minBy([...votes.values()], ({ length }) => -length)?.[0], pairs: pairs.length };
}

/** A spreadsheet set for the United States saves 2025-02-03 as 2/3/2025, which is read as the 2nd of March. */
export function refuseMonthFirst(records: readonly SettlementRecord[], closures?: readonly Closure[]): void {
  const [first] = records;
  const swapped = first?.date?.replace(/-(\d\d)-(0\d|1[0-2])$/, '-$2-$1');
  if (!first || swapped === first.date) return;
  const ofThatDay = records.filter(({ date }) => date === first.date);
  if (impliedDate(ofThatDay, closures).date === swapped)
    refuse(
      `its date reads as ${first.date}, but its DI1 rates and PUs are those of ${swapped}, so it was saved month first; write the dates as YYYY-MM-DD`,
      first.place,
    );
}
