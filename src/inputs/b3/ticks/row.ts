import type { IsoDate } from '../../../calendar/date.js';
import type { Time } from '../../../calendar/time.js';
import { UNIT_DECIMALS, type Units } from '../../../day/units.js';
import { parseDate } from '../../table/moments.js';
import { FIELD } from './layout.js';
import { RECORD, type Sieve } from './sieve.js';

export const [LF, SEMICOLON] = [10, 59];
const NEW_TRADE = 0;
export const CANCELLATION = 2;
/** What `read` gives when no FIELD is at fault. */
export const [SOUND, WRONG_WIDTH] = [-1, -2];
const BLANK = -1;
const SCALES = Array.from({ length: UNIT_DECIMALS + 1 }, (_, decimals) => 10 ** (UNIT_DECIMALS - decimals));

/** The format's rules, applied to the cells that the sieve has read. One object is reused for every row. */
export class TickFields {
  action = 0;
  price: Units = 0;
  quantity = 0;
  time: Time = 0;
  id = 0;
  session = 0;
  isOfTheDay = false;
  /** Brokers are blank for the farm contracts, and the same one on both sides is common in ordinary trades. */
  hasTwoBrokers = false;
  /** A date other than the trade date that some row carries. */
  otherDate: IsoDate | undefined;
  private readonly hasBrokers: boolean;
  private readonly view: DataView;
  private readonly today: Int32Array;

  constructor(
    private readonly sieve: Sieve,
    private readonly fields: readonly number[],
    private readonly date: IsoDate,
  ) {
    this.hasBrokers = fields.includes(FIELD.buyer) && fields.includes(FIELD.seller);
    this.view = new DataView(sieve.text.buffer);
    this.today = Int32Array.from([0, 4, 6], (at) => Buffer.from(date).readInt32LE(at));
  }

  /** A cell's text, for the rare rows that need it. */
  textOf(record: number, field: number): string {
    const { text, kept } = this.sieve;
    return (
      text.toString('latin1', kept[record + RECORD.start], kept[record + RECORD.stop]).split(';')[
        this.fields.indexOf(field)
      ] ?? ''
    );
  }

  /** A cell of digits alone, so many of them; otherwise BLANK. */
  private whole(cell: number, fewest: number, most: number): number {
    const { kept, numbers } = this.sieve;
    const digits = kept[cell + 2]!;
    return digits >= fewest && digits <= most && kept[cell + 3] === -1 ? numbers[cell >> 1]! : BLANK;
  }

  private isSpeltAsToday(cell: number, stop: number): boolean {
    const { view, today, sieve } = this;
    const at = sieve.numbers[cell >> 1]! | 0;
    return (
      sieve.kept[cell + 2] === -1 &&
      at >= 0 &&
      at + 10 <= stop &&
      view.getInt32(at, true) === today[0] &&
      view.getInt32(at + 4, true) === today[1] &&
      view.getInt32(at + 6, true) === today[2] &&
      (at + 10 === stop || sieve.text[at + 10] === SEMICOLON)
    );
  }

  /** Gives SOUND, WRONG_WIDTH, or the FIELD at fault. */
  read(record: number): number {
    const { kept, numbers } = this.sieve;
    if (kept[record + RECORD.columns] !== this.fields.length) return WRONG_WIDTH;
    const cells = record + RECORD.cells;

    this.action = this.whole(cells + 4 * FIELD.action, 1, 9) | 0;
    if (this.action !== NEW_TRADE && this.action !== CANCELLATION) return FIELD.action;

    const price = cells + 4 * FIELD.price;
    const decimals = Math.max(0, kept[price + 3]!);
    if (kept[price + 2]! < 1 || kept[price + 2]! > 9 || decimals > UNIT_DECIMALS) return FIELD.price;
    this.price = numbers[price >> 1]! * SCALES[decimals]!;

    if ((this.quantity = this.whole(cells + 4 * FIELD.quantity, 1, 9) | 0) < 1) return FIELD.quantity;

    // HHMMSSmmm; a spreadsheet drops the leading zero.
    const stamp = this.whole(cells + 4 * FIELD.time, 8, 9) | 0;
    const hours = (stamp / 1e7) | 0;
    const minutes = ((stamp / 1e5) | 0) % 100;
    if (stamp === BLANK || hours > 23 || minutes > 59 || stamp % 100_000 >= 60_000) return FIELD.time;
    this.time = (hours * 60 + minutes) * 60_000 + (stamp % 100_000);

    if ((this.id = this.whole(cells + 4 * FIELD.id, 1, 15)) === BLANK) return FIELD.id;
    if ((this.session = this.whole(cells + 4 * FIELD.session, 1, 9) | 0) === BLANK) return FIELD.session;

    if (this.hasBrokers) {
      const buyer = this.whole(cells + 4 * FIELD.buyer, 0, 9);
      const seller = this.whole(cells + 4 * FIELD.seller, 0, 9);
      if (buyer === BLANK || seller === BLANK) return buyer === BLANK ? FIELD.buyer : FIELD.seller;
      this.hasTwoBrokers = buyer > 0 && seller > 0 && buyer !== seller;
    }

    if ((this.isOfTheDay = this.isSpeltAsToday(cells + 4 * FIELD.date, kept[record + RECORD.stop]!))) return SOUND;
    const date = parseDate(this.textOf(record, FIELD.date));
    if (!(this.isOfTheDay = date === this.date)) this.otherDate ??= date;
    return date === undefined ? FIELD.date : SOUND;
  }
}
