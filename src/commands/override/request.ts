import { userInfo } from 'node:os';
import { Decimal } from '../../base/decimal.js';
import { refuse } from '../../base/problems.js';
import { didYouMean, listed, quoted } from '../../base/wording.js';
import type { Day } from '../../day/day.js';
import type { Override } from '../../day/decisions.js';
import { type OptionTypes, REQUIRED_TEXT, SWITCH, TEXT } from '../../inputs/option-types.js';
import { plainNumber, styleWithDecimals } from '../../inputs/table/numbers.js';
import type { AuditEntry } from '../../pricing/audit.js';

export interface OverrideOptions {
  readonly ticker: string;
  /** As text, so that no float comes near it. A lone point or comma is the decimal mark. */
  readonly price?: string;
  /** Takes the maturity's override away, instead of setting one. */
  readonly withdraw?: boolean;
  readonly date: string;
  /** Required with a price. */
  readonly reason?: string;
  /** The login name by default. */
  readonly author?: string;
  /** Stores nothing. */
  readonly dryRun?: boolean;
  /** The folder of results; `out` by default. */
  readonly out?: string;
}

export const OVERRIDE_OPTIONS: OptionTypes<OverrideOptions> = {
  ticker: REQUIRED_TEXT,
  price: TEXT,
  withdraw: SWITCH,
  date: REQUIRED_TEXT,
  reason: TEXT,
  author: TEXT,
  dryRun: SWITCH,
  out: TEXT,
};

/** With no price, it is a withdrawal. */
export interface Request extends Omit<Override, 'settlement'> {
  readonly ticker: string;
  readonly settlement?: Decimal;
}

function priceOf(text: string): Decimal {
  const number = plainNumber(text, styleWithDecimals(text)) ?? plainNumber(text, 'en') ?? plainNumber(text, 'br');
  return new Decimal(number ?? refuse(`${quoted(text)} is not a price; write it as 14.150 or 14,150`));
}

function loginName(): string {
  try {
    return userInfo().username;
  } catch {
    return refuse('this account has no name; say who decided with --author');
  }
}

export function requestOf({ ticker, price, withdraw, reason = '', author = '' }: OverrideOptions): Request {
  if (withdraw && price !== undefined) refuse('--withdraw takes no price; give one or the other');
  if (!withdraw && price === undefined)
    refuse('an override needs a price; give it after the ticker, or pass --withdraw');
  if (!withdraw && !reason.trim())
    refuse('an override needs a reason; say with --reason why the price was arbitrated');
  return {
    ticker: ticker.trim().toUpperCase(),
    settlement: price === undefined ? undefined : priceOf(price.trim()),
    reason: reason.trim(),
    author: author.trim() || loginName(),
  };
}

/** The day's overrides once the request is met. */
export function overridesAfter(
  { ticker, settlement, reason, author }: Request,
  { overrides, catalogue }: Day,
  audit: readonly AuditEntry[],
): Map<string, Override> {
  const after = new Map(overrides);
  const tickers = audit.map((entry) => entry.ticker);
  if (settlement && !tickers.includes(ticker))
    refuse(
      `${ticker} is not among the maturities settled on ${catalogue.date}${didYouMean(ticker, tickers)}; to add one, list it in instruments and run the day again`,
    );
  if (settlement) return after.set(ticker, { settlement, reason, author });
  if (!after.delete(ticker))
    refuse(
      `${ticker} has no override on ${catalogue.date}; ${after.size > 0 ? `those that stand are of ${listed([...after.keys()], 20)}` : 'the day has none'}`,
    );
  return after;
}
