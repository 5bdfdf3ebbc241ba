// Brokers and trade ids. A program that has passed them through a float writes 72 as 72.0, and one that lacks them writes
// a placeholder, so neither can be compared as text.
import { ensure } from '../../base/collections.js';
import { NO_ID } from '../../day/trade-list.js';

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

/** Trade ids as numbers. One that is not a number is numbered as it is met, so it sorts in the order of the rows. */
export class TradeIds {
  private readonly words = new Map<string, number>();
  private readonly inOrder: string[] = [];

  numberOf(id: string): number {
    const digits = /^(\d{1,15})(?:\.0{1,2}|,0{1,2}|[.,]0{4,})?$/.exec(id)?.[1];
    if (digits !== undefined) return Number(digits);
    if (PLACEHOLDER.test(id)) return NO_ID;
    return FIRST_WORD + ensure(this.words, id, () => this.inOrder.push(id) - 1);
  }

  readonly nameOf = (id: number): string => this.inOrder[id - FIRST_WORD] ?? `${id}`;
}
