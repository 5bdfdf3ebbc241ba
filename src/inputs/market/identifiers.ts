// Brokers and trade ids. A program that has passed them through a float writes 72 as 72.0, and one that lacks them writes
// a placeholder, so neither can be compared as text.
import { ensure } from '../../base/collections.js';
import { NO_ID } from '../../day/trade-list.js';
import { isErrorValue } from '../table/grid.js';
import { TextIndex } from './text-index.js';

const PLACEHOLDER = /^(-+|\?+|\.|n\/?[ad]|nan|null|none|nil|<na>|\\n|unknown|desconhecid[oa])$/i;

/** Profit writes a broker as `85 - Corretora Beta`. */
const NUMBERED_BROKER = /^0*(\d{1,15})(?:[.,]0+|\s+-\s.*)?$/;

/** Numbers the brokers of one file from 1, with 0 for one that is not known. */
export class Brokers {
  private readonly numbers = new Map<string, number>();

  numberOf(text: string): number {
    const key = NUMBERED_BROKER.exec(text)?.[1] ?? text.normalize('NFD').replace(/\p{M}/gu, '').toUpperCase();
    if (key === '' || key === '0' || PLACEHOLDER.test(key)) return 0;
    return ensure(this.numbers, key, () => this.numbers.size + 1);
  }
}

const FIRST_WORD = 1e15;

/** An id may have been through a float. Three zeros may instead be thousands. */
const NUMBERED_ID = /^(\d{1,15})(?:[.,](?:00?|0{4,}))?$/;

/** As `TradeIds` would name it, for a file that refers to a trade. */
export function plainId(text: string): string {
  const digits = NUMBERED_ID.exec(text)?.[1];
  return digits === undefined ? text : `${Number(digits)}`;
}

const LETTER = 1;
const DIGIT = 2;
const OTHER = 4;
const BYTE_KINDS = Uint8Array.from({ length: 256 }, (_, byte) => {
  const character = String.fromCharCode(byte);
  return /[a-z]/i.test(character) ? LETTER : /\d/.test(character) ? DIGIT : /[_./-]/.test(character) ? 0 : OTHER;
});

/** Trade ids as numbers. One that is not a number is numbered as it is met, so it sorts in the order of the rows. */
export class TradeIds {
  private readonly groups = new Map<string, number>();
  private readonly texts = new TextIndex();

  /** Each ticker's ids are a group of their own, so two tickers that share an id do not upset each other's order. */
  groupOf(ticker: string): number {
    return ensure(this.groups, ticker, () => this.groups.size);
  }

  numberOf(group: number, id: string): number {
    const digits = NUMBERED_ID.exec(id)?.[1];
    if (digits !== undefined) return Number(digits);
    return PLACEHOLDER.test(id) ? NO_ID : FIRST_WORD + this.texts.numberOf(group, Buffer.from(id));
  }

  /** The same from a cell's bytes. Nothing if they may need trimming or decoding, or be a spreadsheet's error value. */
  numberIn(group: number, bytes: Buffer, start: number, end: number): number | undefined {
    let kinds = 0;
    for (let at = start; at < end; at++) kinds |= BYTE_KINDS[bytes[at]!]!;
    // No number and no placeholder has both.
    if (kinds === (LETTER | DIGIT)) return FIRST_WORD + this.texts.numberOf(group, bytes, start, end);
    const text = bytes.toString('latin1', start, end);
    return /^[!$-~]+$/.test(text) && !isErrorValue(text) ? this.numberOf(group, text) : undefined;
  }

  readonly nameOf = (id: number): string => (id < FIRST_WORD ? `${id}` : this.texts.textAt(id - FIRST_WORD));
}
