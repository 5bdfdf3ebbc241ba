import { calendarsOn } from '../../src/calendar/calendars.js';
import { clock, formatTime } from '../../src/calendar/time.js';
import { dateOf, fair, maturityOf, scriptOf } from './fair-prices.js';
import type { Rows } from './market.js';

const PTAX = [5.6568, 5.6531, 5.6612, 5.6495, 5.6644];
/** It gives the front DDI of the first prior nearly the rate of the day after. */
const EARLIEST_PTAX = 5.6535;
const FORWARDS = { EUR: [1.13, 0.025], JPY: [144.5, -5.5], CNY: [7.19, -0.16] };
/** B3's price over the foreign one, for the contracts that follow another exchange. */
const ABROAD: Record<string, number> = { ISP: 1.0002, DAX: 0.9998, HSI: 1, ICF: 1.22, SJC: 0.022046, SOY: 1, T10: 1, ACF: 7.8 };
const SHARES = { AAAA3: 50, BBBB4: 30, CCCC3: 20 };

/** What is published on one day. */
function ofTheDay(day: number): Rows {
  const date = dateOf(day);
  const rows: Rows = [];
  const add = (name: string, value: number, key: string | number = '', decimals = 4) => rows.push([date, name, key, Number(value.toFixed(decimals))]);
  const drift = 1 + day / 1000;
  add('PTAX', PTAX[day + 1]);
  add('USD_B3', PTAX[day + 1] + 0.002);
  add('USD_CLEAN', PTAX[day + 1] + 0.003);
  add('IPCA_PROJECTION', 0.35);
  add('PLATTS', 404 * drift, '', 2);
  for (const [iso, [spot, slope]] of Object.entries(FORWARDS)) {
    add(`SPOT_${iso}`, spot * drift);
    for (const days of [7, 30, 60, 90, 180]) add(`FORWARD_${iso}`, (spot + (slope * days) / 365) * drift, days);
    if (day === 2 && iso !== 'CNY') add(`FIXING_${iso}`, spot * drift);
  }
  for (const [index, close] of Object.entries({ IBRX50: 23_250, IFIX: 3420, SMLL: 2215, PETR4: 31.35 })) add('CLOSE', close * drift, index, 2);
  add('LENDING_RATE', 0.12, 'PETR4');
  for (const [share, weight] of Object.entries(SHARES)) {
    add('INDEX_WEIGHT', weight, share);
    add('LENDING_RATE_3D', 40 / weight, share, 2);
  }
  for (const [ticker] of scriptOf(day)) {
    const { contract, expiry, calendarDays } = maturityOf(ticker, day);
    const { code } = contract;
    if (ABROAD[code]) add('FOREIGN_SETTLEMENT', fair(ticker, day) / ABROAD[code], ticker, code === 'T10' ? 4 : 2);
    if (code === 'DAP') add('NTNB', fair(ticker, day) - 0.04, ticker);
    if (code === 'CCM') add('OPEN_INTEREST', 60_000 - 120 * calendarDays, ticker);
    if ((code === 'BGI' && expiry === date) || (ticker === 'T10M25' && day === 1)) add('FINAL_SETTLEMENT', fair(ticker, day) + 0.02, ticker);
    if (code === 'BIT' && expiry === date) add('FOREIGN_SETTLEMENT', fair(ticker, day) / PTAX[day + 1], ticker, 2);
  }
  return rows;
}

/** The day's figures and the day before's, after enough overnight rates for the Selic regression. */
export function indicatorRows(day: number, overnightDays = 64): Record<string, Rows> {
  const date = dateOf(day);
  const { business } = calendarsOn(date);
  const overnight = [...business.between(business.shift(date, -overnightDays), date), date].flatMap((each) => [
    [each, 'CDI', '', 14.65],
    [each, 'SELIC', '', each < '2025-04-15' ? 14.75 : 14.7],
  ]);
  const earlier = [['2025-04-01', 'IPCA', '', 7276.54], [business.previous(dateOf(day - 1)), 'PTAX', '', PTAX[day - 1] ?? EARLIEST_PTAX]];
  const indexValues = Array.from({ length: day === 3 ? 60 : 0 }, (_, i) => ['IBRX50', formatTime(clock(16, 25, 30 * i)), 23_300 + ((i * 7) % 23)]);
  const informants = day === 1 ? [] : ['DAPQ26', 'DAPQ30'].flatMap((ticker, i) => ['A', 'B'].map((name, j) => [ticker, `sample informant ${name}`, (3 + i + j) / 100]));
  return {
    indicators: [['date', 'name', 'key', 'value'], ...earlier, ...overnight, ...ofTheDay(day - 1), ...ofTheDay(day)],
    index_values: [['index', 'time', 'value'], ...indexValues],
    informants: [['ticker', 'informant', 'casado'], ...informants],
    events: [['date', 'contract', 'cash'], ...(day === 3 ? [[date, 'PETRP', 0.9]] : [])],
    positions: [['account', 'ticker', 'coupon_value', 'final_value'], ['sample account', 'SCSF26', 483_500, 500_000]],
  };
}
