import type { Decimal } from '../base/decimal.js';
import type { IsoDate } from '../calendar/date.js';
import type { Catalogue } from '../day/catalogue.js';
import { indicatorLabel, type IndicatorName } from '../day/indicators.js';
import type { Maturity } from '../instruments/contract.js';

/** One day's prices and indicators. Asking for something absent throws `MissingInput`. */
export interface PriceView {
  readonly catalogue: Catalogue;
  /** A contract's open maturities, by expiry. */
  maturities(code: string): readonly Maturity[];
  priceOf(ticker: string): Decimal;
  indicator(name: string, date: IsoDate, key?: string): Decimal;
  /** Told of an answer that rests on less than it should. */
  warn?(code: string, message: string): void;
}

/** The sort of input that a calculation lacks. */
export type MissingKind = 'indicator' | 'prior' | 'price' | 'annex' | 'market';

/** Ends a calculation that lacks an input. The engine turns it into a value for the audit. */
export class MissingInput extends Error {
  readonly kind?: MissingKind;
  /** The maturity whose price, today's or yesterday's, is absent. */
  readonly ticker?: string;
  readonly indicators?: readonly IndicatorName[];

  constructor(
    readonly inputs: readonly string[],
    reason = `needs ${inputs.join(' and ')}`,
    absent: Pick<MissingInput, 'kind' | 'ticker' | 'indicators'> = {},
  ) {
    // It is an answer and no fault, and a replay would gather the stacks of thousands.
    const { stackTraceLimit } = Error;
    Reflect.set(Error, 'stackTraceLimit', 0);
    super(reason);
    Reflect.set(Error, 'stackTraceLimit', stackTraceLimit);
    this.kind = absent.kind;
    this.ticker = absent.ticker;
    this.indicators = absent.indicators;
  }
}

export function missing(input: string, kind?: MissingKind): never {
  throw new MissingInput([input], undefined, { kind });
}

export function missingInAnnex(value: string): never {
  return missing(`${value} in the annex`, 'annex');
}

export function missingPrior(ticker: string): never {
  throw new MissingInput([`the prior settlement of ${ticker}`], undefined, { kind: 'prior', ticker });
}

/** `alternative` is another input that would serve as well. */
export function missingIndicator(name: string, date: IsoDate, key = '', alternative?: string): never {
  const label = indicatorLabel(name, date, key);
  throw new MissingInput([alternative ? `${alternative}, or ${label}` : label], undefined, {
    kind: 'indicator',
    indicators: [{ name, date, key }],
  });
}

/** The result, or nothing if an input is missing. */
export function ifAvailable<T>(compute: () => T): T | undefined {
  try {
    return compute();
  } catch (error) {
    if (error instanceof MissingInput) return undefined;
    throw error;
  }
}

/** PTAX(t−1) is the previous business day's, so 24 and 31 December count. */
export function previousPtax(view: PriceView): Decimal {
  const { calendars, date } = view.catalogue;
  return view.indicator('PTAX', calendars.business.previous(date));
}
