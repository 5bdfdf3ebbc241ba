// Desks that have run `nightly` on a synthetic DI1 curve for a month, and for ten years. Nothing is pruned from the inbox.
import { existsSync, mkdirSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { calendarsOn } from '../src/calendar/calendars.js';
import { addMonths, monthOf } from '../src/calendar/date.js';
import { tickerOf } from '../src/instruments/ticker.js';
import { b3Settle, DATA } from './install.js';
import { once } from './race.js';

const LAST_STORED = '2025-06-02';
const { trading } = calendarsOn(LAST_STORED);
/** One is delivered for each round. */
const NEW_DAYS = trading.between(trading.next(LAST_STORED), '2025-07-31');

/** Every month for a year, every quarter for six, and every January for fifteen. */
function curveOn(date: string): string[] {
  const months = Array.from({ length: 180 }, (_, i) => addMonths(monthOf(date), i + 1)).filter(
    (month, i) => i < 12 || (i < 72 && Number(month.slice(5)) % 3 === 1) || month.endsWith('-01'),
  );
  const level = 11 + Math.sin(Date.parse(date) / 1e10);
  return months.map((month, i) => `${date},${tickerOf('DI1', month)},${(level + i / 50).toFixed(3)}\n`);
}

class Desk {
  private readonly inbox: string;
  private readonly out: string;
  private delivered = 0;

  /** The first time, it settles every day from `first` on, which takes minutes for ten years. */
  constructor(name: string, first: string) {
    const folder = join(DATA, 'desks', name);
    this.inbox = join(folder, 'inbox');
    this.out = join(folder, 'out');
    if (!existsSync(join(this.out, LAST_STORED))) {
      console.log(`Settling ${this.out}`);
      this.deliverPrices(trading.previous(first));
      for (const date of [...trading.between(first, LAST_STORED), LAST_STORED]) this.deliver(date);
    }
    for (const date of NEW_DAYS)
      for (const path of [join(this.out, date), join(this.inbox, date), this.pricesPath(date)])
        rmSync(path, { recursive: true, force: true });
    once(this.nightly(LAST_STORED));
  }

  private pricesPath(date: string): string {
    return join(this.inbox, 'published', `settlements_${date}.csv`);
  }

  /** Long enough ago to be whole. */
  private write(path: string, text: string): void {
    mkdirSync(join(path, '..'), { recursive: true });
    writeFileSync(path, text);
    utimesSync(path, new Date(LAST_STORED), new Date(LAST_STORED));
  }

  private deliverPrices(date: string): void {
    this.write(this.pricesPath(date), `date,ticker,settlement\n${curveOn(date).join('')}`);
  }

  private deliver(date: string): void {
    this.write(join(this.inbox, date, 'given.csv'), `date,ticker,settlement\n${curveOn(date).join('')}`);
    this.write(join(this.inbox, date, 'indicators.csv'), `date,name,value\n${date},CDI,11\n`);
    this.deliverPrices(date);
  }

  private nightly(date: string): string[] {
    return b3Settle('nightly', '--inbox', this.inbox, '--out', this.out, '--date', date, '--only', 'DI1');
  }

  readonly withNothingNew = (): string[] => this.nightly(LAST_STORED);

  readonly withNewDay = (): string[] => {
    const date = NEW_DAYS[this.delivered++];
    this.deliver(date);
    return this.nightly(date);
  };
}

export const monthDesk = (): Desk => new Desk('month', '2025-05-02');
export const decadeDesk = (): Desk => new Desk('decade', '2015-06-02');
