import { Decimal } from '../../../base/decimal.js';
import { quoted } from '../../../base/wording.js';
import { HOUR } from '../../../calendar/time.js';
import type { Cell, Faulty, Stored } from '../grid.js';
import type { NumberFormat } from './number-formats.js';
import { unescaped } from './strings.js';

/** What the cells of one workbook share. */
export interface Book {
  readonly sharedString: (index: number) => string | undefined;
  readonly formats: readonly NumberFormat[];
  readonly epoch: string;
  /** Written by a program that leaves its formulas for Excel to calculate, with 0 in their place. */
  readonly isUncalculated: boolean;
}

/** A `<c>` element. */
export interface RawCell {
  readonly address: string;
  readonly type: string;
  readonly style: number;
  value?: string;
  hasFormula?: boolean;
}

const NUMBER = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d{1,3})?$/i;
const ISO = /^(\d{4}-\d\d-\d\d)?(?:P?T?(\d\d?)[:H](\d\d)(?:[:M](\d\d(?:\.\d+)?)S?)?)?(?:Z|[+-]\d\d:\d\d)?$/;

/** A double's 17 digits end in noise; Excel itself keeps 15. */
function storedNumber(value: string, { shownAs, isHundredfold }: NumberFormat, epoch: string): Stored {
  if (!isHundredfold && value.length <= 15 && /^\d+(\.\d*[1-9])?$/.test(value))
    return { number: value, shownAs, epoch };
  const figure = new Decimal(value).toSignificantDigits(15);
  return { number: (isHundredfold ? figure.times(100) : figure).toFixed(), shownAs, epoch };
}

/** A cell has no zone: Excel shows the clock as written, whatever follows it. */
function storedDate(value: string, epoch: string): Stored | undefined {
  const [whole, date, hours = 0, minutes = 0, seconds = 0] = ISO.exec(value) ?? [];
  // A time alone is put on day zero, which programs place up to two days apart.
  const days = date === undefined || date < '1905' ? 0 : (Date.parse(date) - Date.parse(epoch)) / (24 * HOUR);
  const serial = days + (Number(hours) + Number(minutes) / 60 + Number(seconds) / 3600) / 24;
  return whole && serial >= 0 ? storedNumber(`${serial}`, { shownAs: 'date' }, epoch) : undefined;
}

function valueOf({ type, style }: RawCell, value: string, book: Book): Cell | undefined {
  if (type === 's') return book.sharedString(Number(value));
  if (type === 'b') return { 0: 'false', 1: 'true', false: 'false', true: 'true' }[value];
  if (type === 'd') return storedDate(value, book.epoch);
  return NUMBER.test(value) ? storedNumber(value, book.formats[style] ?? {}, book.epoch) : undefined;
}

export function cellOf(raw: RawCell, book: Book): Cell {
  const { address, type, hasFormula } = raw;
  const value = raw.value?.trim() ?? '';
  const faulty = (text: string, fault: string): Faulty => ({ text, fault: `cell ${address} ${fault}` });
  if (type === 'e')
    return faulty(value || '#', `holds the error value ${quoted(value)}; mend the cell and save the file again`);
  const isText = type === 'str' || type === 'inlineStr';
  const lacksResult = isText ? raw.value === undefined : value === '';
  if (hasFormula && (lacksResult || (book.isUncalculated && value === '0')))
    return faulty('=', 'holds a formula that was never calculated; open the workbook in Excel and save it');
  if (isText) return unescaped(raw.value ?? '');
  if (value === '') return '';
  return valueOf(raw, value, book) ?? faulty(value, `is damaged, holding ${quoted(value)}; type it again`);
}
