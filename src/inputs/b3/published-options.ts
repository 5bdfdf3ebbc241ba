// What the readers of B3's lists of options share.
import type { Decimal } from '../../base/decimal.js';
import { describePlace, refuse } from '../../base/problems.js';
import { listed, quoted } from '../../base/wording.js';
import type { IsoDate } from '../../calendar/date.js';
import type { OptionType } from '../../options/black.js';
import { listedOption, type OptionContract, type Series } from '../../options/series.js';
import type { Source } from '../files/source.js';
import type { Reading } from '../reading.js';
import type { FixedRecord } from './fixed-width.js';

/** The series of one file. Each may appear once, and contracts without a model are named in one warning. */
export class PublishedOptions {
  private readonly series = new Map<string, Series>();
  private readonly unknown = new Set<string>();

  constructor(private readonly source: Source) {}

  add(code: string, key: string, read: (contract: OptionContract) => Series, contract = listedOption(code)): void {
    if (!contract) return void this.unknown.add(code);
    const found = read(contract);
    const first = this.series.get(key);
    if (first)
      refuse(`${found.ticker} is also at ${describePlace(first.place)}; download the file again`, found.place);
    this.series.set(key, found);
  }

  finish({ findings }: Reading): Series[] {
    if (this.unknown.size > 0)
      findings.warn(
        'unknown-option',
        `${this.source.name}: there is no model for options on ${listed([...this.unknown])}, so they are left out`,
      );
    return [...this.series.values()];
  }
}

/** Both fixed-width files have their date at position 12. */
export function requireDate(record: FixedRecord, date: IsoDate | undefined): void {
  if (date && record.date(12) !== date)
    refuse(`these premiums are of ${record.date(12)}; supply those of ${date}, or correct --date`, record.place);
}

export function optionType(record: FixedRecord, position: number): OptionType {
  const side = record.text(position, position);
  if (side !== 'C' && side !== 'V')
    refuse(`${quoted(side)} is not C or V; download the file again`, {
      ...record.place,
      column: `position ${position}`,
    });
  return side === 'C' ? 'call' : 'put';
}

export function positiveStrike(record: FixedRecord, from: number, to: number, decimals: string): Decimal {
  const strike = record.decimal(from, to, decimals);
  return strike.isZero()
    ? refuse('the strike is zero; download the file again', { ...record.place, column: `positions ${from}–${to}` })
    : strike;
}
