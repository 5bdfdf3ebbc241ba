import { Decimal } from '../../base/decimal.js';
import { type Place, refuse } from '../../base/problems.js';
import { quoted } from '../../base/wording.js';
import type { IsoDate } from '../../calendar/date.js';
import type { Source } from '../files/source.js';
import { eachLine } from '../files/text.js';
import { parseDate } from '../table/moments.js';

/** A line of one of B3's fixed-width files. Positions count from 1 and include both ends, as in B3's layouts. */
export class FixedRecord {
  constructor(
    private readonly line: string,
    readonly place: Place,
  ) {}

  text(from: number, to: number): string {
    return this.line.slice(from - 1, to).trim();
  }

  private bad(from: number, to: number, what: string): never {
    return refuse(`${quoted(this.text(from, to))} is not ${what}; download the file again`, {
      ...this.place,
      column: `positions ${from}–${to}`,
    });
  }

  date(from: number): IsoDate {
    return parseDate(this.text(from, from + 7)) ?? this.bad(from, from + 7, 'a date');
  }

  digits(from: number, to: number): string {
    return /^\d+$/.test(this.text(from, to)) ? this.text(from, to) : this.bad(from, to, 'a number');
  }

  /** The sign stands just before the digits. */
  decimal(from: number, to: number, decimals: string): Decimal {
    return new Decimal(`${this.line[from - 2] === '-' ? '-' : ''}${this.digits(from, to)}e-${decimals}`);
  }
}

export async function eachRecord(
  source: Source,
  width: number,
  visit: (record: FixedRecord) => void,
): Promise<void> {
  await eachLine(source, (text, line) => {
    const place = { file: source.name, line };
    if (text.replace('\x1a', '').trim() === '') return;
    if (text.length < width)
      refuse(`the line has ${text.length} characters, not ${width}, so the file is truncated; download it again`, {
        ...place,
        code: 'truncated',
      });
    visit(new FixedRecord(text, place));
  });
}
