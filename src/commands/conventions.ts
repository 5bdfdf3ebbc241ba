// B3's day counts, expiries and unit prices, as the engine itself uses them.
import { Decimal, fixed } from '../base/decimal.js';
import { refuse } from '../base/problems.js';
import { didYouMean, quoted } from '../base/wording.js';
import { calendarsOn } from '../calendar/calendars.js';
import { rateOfUnitPrice, unitPrice } from '../curves/unit-price.js';
import { Catalogue } from '../day/catalogue.js';
import { checkOptions, type OptionTypes, REQUIRED_TEXT, TEXT } from '../inputs/option-types.js';
import { dateOption } from '../inputs/options.js';
import { formatPrice, type Maturity, puDecimalsOf } from '../instruments/contract.js';
import { implausiblePrice } from '../instruments/plausibility.js';
import { codeOf } from '../instruments/ticker.js';

export interface BusinessDaysOptions {
  /** It counts, if it is a business day. */
  readonly from: string;
  /** It does not. */
  readonly to: string;
  /** The trade date, on which later holidays may not have been decreed yet; `from` by default. */
  readonly date?: string;
}

export interface TickerOptions {
  readonly ticker: string;
  /** The trade date. */
  readonly date: string;
}

const TICKER_OPTIONS: OptionTypes<TickerOptions> = { ticker: REQUIRED_TEXT, date: REQUIRED_TEXT };

function maturityOf({ ticker, date: written }: TickerOptions): Maturity {
  const date = dateOption(written, 'date');
  const catalogue = new Catalogue(date, calendarsOn(date));
  const name = ticker.trim().toUpperCase();
  return (
    catalogue.find(name) ??
    refuse(
      `${quoted(ticker)} is not a future of a known contract${didYouMean(codeOf(name), catalogue.codes)}; write it as DI1F27`,
    )
  );
}

function openWithPu(options: TickerOptions): Maturity {
  const maturity = maturityOf(options);
  const { ticker, contract, expiry, calendarDays } = maturity;
  if (!contract.unitPrice) refuse(`${contract.code} has no PU; name a contract that has one, such as DI1`);
  return calendarDays < 0 ? refuse(`${ticker} expired on ${expiry}; give an earlier date`) : maturity;
}

function decimalOption(text: string, name: string): Decimal {
  return /^-?\d+(\.\d+)?$/.test(text)
    ? new Decimal(text)
    : refuse(`${name} ${quoted(text)} is not a number; write it with a decimal point, as 14.150`);
}

/** The business days (DU) between two dates, by the holidays known on the trade date. */
export function businessDays(options: BusinessDaysOptions): number {
  checkOptions(options, { from: REQUIRED_TEXT, to: REQUIRED_TEXT, date: TEXT });
  const from = dateOption(options.from, 'from');
  const to = dateOption(options.to, 'to');
  if (to < from) refuse(`to, ${to}, is before from, ${from}; swap them`);
  return calendarsOn(dateOption(options.date ?? from, 'date')).business.count(from, to);
}

/** A future's expiry by its contract's rule, as known on the trade date. */
export function expiry(options: TickerOptions): string {
  checkOptions(options, TICKER_OPTIONS);
  return maturityOf(options).expiry;
}

/** The PU of a rate in percent a year, rounded as B3 rounds it. */
export function rateToPu(options: TickerOptions & { readonly rate: string }): string {
  checkOptions(options, { ...TICKER_OPTIONS, rate: REQUIRED_TEXT });
  const maturity = openWithPu(options);
  const rate = decimalOption(options.rate, 'rate');
  const doubt = implausiblePrice(maturity.contract, rate);
  const pu = doubt ? refuse(doubt) : unitPrice(maturity, rate);
  return pu?.isFinite() && pu.gt(0)
    ? fixed(pu, puDecimalsOf(maturity.contract))
    : refuse(`${options.rate} gives no PU; check the rate`);
}

/** The rate behind a PU, in percent a year and to the contract's decimals. */
export function puToRate(options: TickerOptions & { readonly pu: string }): string {
  checkOptions(options, { ...TICKER_OPTIONS, pu: REQUIRED_TEXT });
  const maturity = openWithPu(options);
  const pu = decimalOption(options.pu, 'pu');
  if (pu.lt(1000)) refuse(`${options.pu} looks like a rate, not a PU; give it in points, as 86500.12`);
  if (maturity.businessDays === 0)
    refuse(`${maturity.ticker} expires on that date, when every rate gives the same PU; give an earlier date`);
  return formatPrice(maturity.contract, rateOfUnitPrice(maturity, pu));
}
