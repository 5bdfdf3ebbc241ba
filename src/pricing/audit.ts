import { unique } from '../base/collections.js';
import { type Decimal, fixed, shown } from '../base/decimal.js';
import type { MissingKind } from '../curves/price-view.js';
import type { Day } from '../day/day.js';
import type { Approval, Exclusion } from '../day/decisions.js';
import { formatPrice, puDecimalsOf } from '../instruments/contract.js';
import type { Figures } from './engine/outcome.js';
import type { Settlement } from './engine/settlement.js';

export interface AuditStep {
  readonly procedure: string;
  readonly rule: string;
  readonly outcome: 'priced' | 'skipped' | 'missing' | 'refused';
  readonly explanation: string;
  readonly figures?: Readonly<Record<string, string | number>>;
}

/** A line of audit.jsonl. Prices are text, so that no reader turns them into floats. */
export interface AuditEntry {
  readonly date: string;
  readonly ticker: string;
  readonly contract: string;
  readonly expiry: string;
  readonly business_days: number;
  readonly calendar_days: number;
  readonly edition: string;
  readonly edition_held: boolean;
  readonly procedure: string;
  readonly rule: string;
  readonly settlement?: string;
  readonly pu?: string;
  readonly previous?: string;
  /** The result of the steps and bounds, before rounding. */
  readonly unrounded?: string;
  readonly bound?: 'bid' | 'ask';
  readonly steps: readonly AuditStep[];
  readonly bounds?: readonly {
    readonly bid?: string;
    readonly ask?: string;
    /** The offer that the price moved to. */
    readonly moved?: 'bid' | 'ask';
    readonly explanation: string;
  }[];
  /** Today's prices that it read, by ticker. */
  readonly depends_on: Readonly<Record<string, string>>;
  /** Prior settlements and indicators that it read. */
  readonly inputs: Readonly<Record<string, string>>;
  readonly missing?: readonly string[];
  readonly missing_kind?: MissingKind;
  /** The names of the indicators among the missing. */
  readonly missing_indicators?: readonly string[];
  /** The annex entries that it read and that are marked as assumed. */
  readonly assumed?: readonly string[];
  /** The annex entries that it read and that were fitted to published prices. */
  readonly inferred?: readonly string[];
  readonly warnings?: readonly { readonly code: string; readonly message: string }[];
  readonly override?: {
    readonly reason: string;
    readonly author: string;
    readonly replaced?: string;
    readonly replaced_procedure: string;
    readonly approval?: Approval;
  };
  /** Trades of the tickers that it read which the desk left out. */
  readonly excluded_trades?: readonly Exclusion[];
  /** Where yesterday's prices came from. */
  readonly prior?: string;
  /** The same as a code: B3's prices, a prior that was supplied, or a stored run. */
  readonly prior_from?: 'published' | 'supplied' | 'run';
}

function figuresOf(figures: Figures | undefined): AuditStep['figures'] {
  const entries = Object.entries(figures ?? {}).flatMap(([name, value]) =>
    value === undefined ? [] : [[name, typeof value === 'object' ? shown(value) : value] as const],
  );
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}

function unlessEmpty<T>(items: readonly T[] | undefined): readonly T[] | undefined {
  return items?.length ? items : undefined;
}

export type Absence = Pick<AuditEntry, 'missing' | 'missing_kind' | 'missing_indicators'>;

export function absenceOf({ missing, missingKind, missingIndicators }: Settlement): Absence {
  return {
    missing: unlessEmpty(missing),
    missing_kind: missingKind,
    missing_indicators: missingIndicators && unique(missingIndicators.map(({ name }) => name)),
  };
}

export function auditEntry(day: Day, settlement: Settlement): AuditEntry {
  const { maturity, edition, override, price, pu } = settlement;
  const { ticker, contract } = maturity;
  const text = (value?: Decimal, of = contract): string | undefined =>
    value && (value.decimalPlaces() > of.decimals ? value.toFixed() : formatPrice(of, value));
  const { unrounded, bounds } = override?.replaced ?? settlement;
  return {
    date: day.catalogue.date,
    ticker,
    contract: contract.code,
    expiry: maturity.expiry,
    business_days: maturity.businessDays,
    calendar_days: maturity.calendarDays,
    edition: edition.name,
    edition_held: edition.held,
    procedure: settlement.procedure,
    rule: settlement.rule,
    settlement: text(price),
    pu: pu && fixed(pu, puDecimalsOf(contract)),
    previous: text(day.prior.get(ticker)?.settlement),
    unrounded: unrounded && shown(unrounded),
    bound: settlement.bound,
    steps: settlement.attempts.map(({ figures, ...step }) => ({ ...step, figures: figuresOf(figures) })),
    bounds: unlessEmpty(
      bounds?.map(({ bid, ask, moved, explanation }) => ({
        bid: bid && shown(bid),
        ask: ask && shown(ask),
        moved,
        explanation,
      })),
    ),
    depends_on: Object.fromEntries(
      [...settlement.dependsOn].map(([other, value]) => [
        other,
        text(value, day.catalogue.find(other)?.contract) ?? '',
      ]),
    ),
    inputs: Object.fromEntries([...settlement.inputs].map(([label, value]) => [label, shown(value)])),
    ...absenceOf(settlement),
    assumed: unlessEmpty([...settlement.assumed]),
    inferred: unlessEmpty([...settlement.inferred]),
    warnings: unlessEmpty([...settlement.warnings].map(([message, code]) => ({ code, message }))),
    override: override && {
      reason: override.reason,
      author: override.author,
      replaced: text(override.replaced.price),
      replaced_procedure: override.replaced.procedure,
      approval: override.approval,
    },
  };
}
