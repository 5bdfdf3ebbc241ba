import { ensure } from '../../base/collections.js';

const FIRST_WORD = 1e15;

/** Trade ids as numbers. One that is not a number is numbered as it is met, so it sorts in the order of the rows. */
export class TradeIds {
  private readonly words = new Map<string, number>();
  private readonly inOrder: string[] = [];

  numberOf(id: string): number {
    return /^\d{1,15}$/.test(id)
      ? Number(id)
      : ensure(this.words, id, () => FIRST_WORD + this.inOrder.push(id) - 1);
  }

  readonly nameOf = (id: number): string => this.inOrder[id - FIRST_WORD] ?? `${id}`;
}
