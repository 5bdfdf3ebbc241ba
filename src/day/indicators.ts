import { compareText, ensure } from '../base/collections.js';
import type { Decimal } from '../base/decimal.js';
import type { IsoDate } from '../calendar/date.js';
import { codeOf } from '../instruments/ticker.js';

export interface Indicator {
  readonly name: string;
  readonly date: IsoDate;
  /** A maturity, tenor, index or share; empty for a plain series. */
  readonly key: string;
  readonly value: Decimal;
  /** The later day whose file quotes it, and may have restated it. The day's own figure outranks it. */
  readonly quotedOn?: IsoDate;
  /** The file of the inbox that it came from, by which a pruned figure is told from a withdrawn one. */
  readonly source?: string;
  /** B3's code for the figure, if we have not confirmed that the code means this indicator. Any other figure outranks it. */
  readonly unconfirmed?: string;
}

export type IndicatorName = Pick<Indicator, 'name' | 'date' | 'key'>;

/** Reais per dollar. */
export const DOLLAR_RATES = ['PTAX', 'USD_CLEAN', 'USD_B3'];

/** The key of a figure that holds for every maturity of the contract without one of its own. */
export function otherMaturities(ticker: string): string {
  return `${codeOf(ticker)}*`;
}

export function indicatorLabel(name: string, date: IsoDate, key = ''): string {
  return `${name}${key && ` ${key}`} of ${date}`;
}

/** Of two figures for one indicator, the one with more weight is used, whether or not they agree. */
export function weightOf({ unconfirmed, quotedOn }: Indicator): number {
  return (unconfirmed ? 0 : 2) + (quotedOn ? 0 : 1);
}

/** Outside figures by name, date and key. A layer hides the same figure in the one beneath it. */
export class Indicators {
  private readonly series = new Map<string, Map<IsoDate, Map<string, Indicator>>>();

  constructor(private readonly beneath?: Indicators) {}

  set(indicator: Indicator): void {
    const below = this.beneath?.exact(indicator.name, indicator.date, indicator.key);
    if (below && weightOf(below) > weightOf(indicator)) return;
    const byDate = ensure(this.series, indicator.name, () => new Map<IsoDate, Map<string, Indicator>>());
    ensure(byDate, indicator.date, () => new Map()).set(indicator.key, indicator);
  }

  private exact(name: string, date: IsoDate, key: string): Indicator | undefined {
    return this.series.get(name)?.get(date)?.get(key) ?? this.beneath?.exact(name, date, key);
  }

  get(name: string, date: IsoDate, key = ''): Decimal | undefined {
    const own = this.exact(name, date, key);
    return (own ?? (name === 'OPEN_INTEREST' ? this.exact(name, date, otherMaturities(key)) : undefined))?.value;
  }

  /** B3's code for the figure, if its meaning is not confirmed. */
  unconfirmedCode(name: string, date: IsoDate, key = ''): string | undefined {
    return this.exact(name, date, key)?.unconfirmed;
  }

  keys(name: string, date: IsoDate): string[] {
    const own = this.series.get(name)?.get(date)?.keys() ?? [];
    return [...new Set([...own, ...(this.beneath?.keys(name, date) ?? [])])].sort(compareText);
  }

  /** Each figure once, by name, date and key. */
  all(): Indicator[] {
    const own = [...this.series.values()]
      .flatMap((byDate) => [...byDate.values()])
      .flatMap((byKey) => [...byKey.values()]);
    const byLabel = new Map(
      [...(this.beneath?.all() ?? []), ...own].map((i) => [`${i.name} ${i.date} ${i.key}`, i]),
    );
    return [...byLabel].sort(([a], [b]) => compareText(a, b)).map(([, indicator]) => indicator);
  }
}
