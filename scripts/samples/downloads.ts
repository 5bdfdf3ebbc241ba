// A synthetic market in the layouts of B3's and the central bank's downloads, for any trading day.
import { strToU8, zipSync } from 'fflate';
import { seeded } from '../../src/base/random.js';
import { calendarsOn } from '../../src/calendar/calendars.js';
import { addMonths, daysBetween, monthOf } from '../../src/calendar/date.js';
import { Catalogue } from '../../src/day/catalogue.js';
import type { SettlementRow } from '../../src/index.js';
import type { Maturity } from '../../src/instruments/contract.js';
import { dollarCycle } from '../../src/instruments/expiry.js';
import { rollTicker } from '../../src/instruments/ticker.js';
import { frontIndex } from '../../src/pricing/contracts/equities/ind.js';

export type Downloads = Record<string, string | Uint8Array>;

export const CONTRACTS = ['DI1', 'FRC', 'DDI', 'DOL', 'WDO', 'IND', 'WIN'];

const TICKS = 'RptDt;TckrSymb;UpdActn;GrssTradAmt;TradQty;NtryTm;TradId;TradgSsnId;TradDt';
const comma = (number: string): string => number.replace('.', ',');
const compact = (date: string): string => date.replaceAll('-', '');
const dayFirst = (date: string, mark: string): string => date.split('-').reverse().join(mark);
const table = (...rows: string[]): string => `${rows.join('\n')}\n`;

/** From −1 to 1, and smooth from day to day. */
const tide = (date: string): number => Math.sin(daysBetween('2025-01-01', date) / 5);
const ptax = (date: string): number => 5.66 + 0.03 * tide(date);

/** The next four months and four Januaries, so that each month's first day lists a new maturity. */
function listed(date: string): Maturity[] {
  const catalogue = new Catalogue(date, calendarsOn(date));
  const near = [0, 1, 2, 3, 4].map((ahead) => addMonths(monthOf(date), ahead));
  const months = [...near, ...[2026, 2027, 2028, 2029].map((year) => `${year}-01`)];
  const index = [0, 2].map((ahead) => addMonths(frontIndex(catalogue, 'IND').month, ahead));
  const monthsOf = (code: string): string[] => (code === 'IND' || code === 'WIN' ? index : code === 'WDO' ? near : months);
  return CONTRACTS.flatMap((code) => monthsOf(code).map((month) => catalogue.maturity(code, month))).filter((each) => catalogue.isOpen(each));
}

/** DI1F28 never trades, nor does the newest month, unless `isFirst` asks for a whole curve to start from. */
function trades(date: string, isFirst: boolean): [ticker: string, price: string, quantity: number, stamp: string][] {
  const random = seeded(Number(compact(date)));
  const { front, shortLeg, roll } = dollarCycle(date, calendarsOn(date));
  const isQuiet = ({ month }: Maturity): boolean => !isFirst && ['2028-01', addMonths(monthOf(date), 4)].includes(month);
  const all = listed(date).filter(({ expiry }) => expiry > date);
  const [near, far] = all.filter(({ contract }) => contract.code === 'IND');
  const rows = all.flatMap((maturity): ReturnType<typeof trades> => {
    const { ticker, contract, month, calendarDays } = maturity;
    const years = calendarDays / 365;
    const thrice = (price: number, tick: number, decimals: number, hour: string): ReturnType<typeof trades> =>
      [1, 4, 8].map((minute) => [ticker, ((Math.round(price / tick) + random(-1, 1)) * tick).toFixed(decimals), random(30, 90) * 5, `${hour}${minute}${random(10, 59)}${random(100, 999)}`]);
    if (contract.code === 'DI1' && !isQuiet(maturity)) return thrice(14.68 - 0.3 * years + 0.1 * years * tide(date), 0.005, 3, '161');
    if (contract.code === 'FRC' && (isFirst || month !== '2028-01')) return [[ticker, (5.4 - 0.1 * years + 0.05 * tide(date)).toFixed(2), 500, '160500000']];
    const isDollar = contract.code === 'DOL' && month <= (roll === 'last-day' ? shortLeg : front);
    if (isDollar) return thrice(1000 * ptax(date) * (1 + 0.085 * years), 0.5, 3, '155');
    return maturity === near ? thrice(137_000 * (1 + 0.01 * tide(date) + 0.13 * years), 5, 0, '170') : [];
  });
  if (roll === 'eve') rows.push([rollTicker('DR1', front, shortLeg), '38.500', 200, '155500000']);
  rows.push([rollTicker('IR1', near.month, far.month), '2900', 200, '171500000'], [`WDO${all.find(({ month }) => month === front)?.ticker.slice(3)}`, (1000 * ptax(date)).toFixed(0), 1, '182400000']);
  return rows.sort((a, b) => Number(a[3]) - Number(b[3]));
}

export function tradeFile(date: string, isFirst = false): Downloads {
  const name = `${dayFirst(date, '-')}_NEGOCIOSAVISTA`;
  const rows = trades(date, isFirst).map(([ticker, price, quantity, stamp], i) => [date, ticker, 0, comma(price), quantity, stamp, 10 * i + 10, 1, date].join(';'));
  return { [`${name}.zip`]: zipSync({ [`${name}.txt`]: strToU8(table(TICKS, ...rows)) }, { mtime: `${date}T12:00:00`, level: 0 }) };
}

export function instrumentsFile(date: string): Downloads {
  const rows = listed(date).map(({ ticker, expiry }) => `${date};${ticker};FUTURE;;${expiry}`);
  return { [`InstrumentsConsolidatedFile_${compact(date)}_1.csv`]: table('Status do Arquivo: Final', 'RptDt;TckrSymb;MktNm;SctyCtgyNm;XprtnDt', ...rows) };
}

/** "B3's" prices are a run's own, but for DI1F28, which a book that no file shows has moved. */
export function priceFile(date: string, settlements: readonly SettlementRow[], moved = 0.004): Downloads {
  const traded = new Set(trades(date, false).map(([ticker]) => ticker));
  const rows = settlements.map(({ ticker, contract, settlement, pu }) => {
    const [price, rate] = ticker === 'DI1F28' ? ['', (Number(settlement) + moved).toFixed(3)] : pu || contract === 'FRC' ? [pu, settlement] : [settlement, ''];
    return [date, ticker, comma(price), comma(rate), traded.has(ticker) ? 500 : ''].join(';');
  });
  return { [`TradeInformationConsolidatedFile_${compact(date)}_1.csv`]: table('Status do Arquivo: Final', 'RptDt;TckrSymb;AdjstdQt;AdjstdQtTax;FinInstrmQty', ...rows) };
}

/** As `fetch` stores them: the last two weeks, through this date. */
export function seriesFiles(date: string): Downloads {
  const { business } = calendarsOn(date);
  const days = [...business.between(business.shift(date, -10), date), date];
  const value = days.map((day) => ({ cotacaoVenda: Number(ptax(day).toFixed(4)), dataHoraCotacao: `${day} 13:05:00.0` }));
  return {
    [`ptax_${date}.json`]: table(JSON.stringify({ value })),
    [`cdi.sgs.4389_${date}.json`]: table(JSON.stringify(days.map((day) => ({ data: dayFirst(day, '/'), valor: '14.65' })))),
  };
}
