import { join } from 'node:path';
import { expect, it } from 'vitest';
import { drop } from '../../scripts/samples/inbox.js';
import { groupBy } from '../../src/base/collections.js';
import { isUsWinter } from '../../src/calendar/seasons.js';
import { cli, readCsv, scratch } from '../support/harness.js';
import { data, describeWithRealData } from '../support/shared.js';

const csv = (header, rows) => [header, ...rows, ''].join('\n');
const codeOf = ({ ticker }) => ticker.slice(0, 3);

/** The file has no minis, which repeat DOL and IND. */
function withMinis(rows) {
  const minis = rows.flatMap(
    (row) => ({ DOL: 'WDO', IND: 'WIN' })[codeOf(row)]?.concat(row.ticker.slice(3)) ?? [],
  );
  const full = rows.filter((row) => ['DOL', 'IND'].includes(codeOf(row)));
  const own = rows.filter((row) => ['DI1', 'FRC', 'DDI', 'DOL', 'IND'].includes(codeOf(row)));
  return [...own, ...full.map((row, i) => ({ ...row, ticker: minis[i] }))];
}

/** Synthetic: each maturity that B3 says traded, and the dollar's rolls, trade once at the close and at B3's price. */
function tradesOf(date, rows) {
  const times = {
    DI1: '16:15:00',
    FRC: '16:15:00',
    DOL: '15:55:00',
    IND: isUsWinter(date) ? '18:05:00' : '17:05:00',
  };
  const lacksVolumes = rows.every((row) => !+row.traded_contracts);
  const traded = rows.filter(
    (row) => times[codeOf(row)] && (+row.traded_contracts > 0 || lacksVolumes) && +row.settlement > 0,
  );
  const expiry = ({ ticker }) => +ticker.slice(4) * 12 + 'FGHJKMNQUVXZ'.indexOf(ticker[3]);
  const dollars = rows.filter((row) => codeOf(row) === 'DOL').sort((a, b) => expiry(a) - expiry(b));
  const roll = (near, far) =>
    `DR1${near.ticker.slice(3)}${far.ticker.slice(3)},15:55:00,${(far.settlement - near.settlement).toFixed(3)},9000`;
  return csv('ticker,time,price,quantity', [
    ...traded.map((row) => `${row.ticker},${times[codeOf(row)]},${row.settlement},9000`),
    roll(dollars[0], dollars[1]),
    `WDO${dollars[1].ticker.slice(3)},18:20:00,${dollars[1].settlement},1`,
  ]);
}

describeWithRealData("five months of B3's days, in a desk as init lays it out", () => {
  it('raise an alert on at most one night in ten', async () => {
    const all = groupBy(readCsv(data('published', 'nine-families_2025-06-10_2026-02-27.csv')), ({ date }) => date);
    const [first, ...days] = [...all].slice(0, 111).map(([date, rows]) => ({ date, rows: withMinis(rows) }));
    const folder = scratch();
    const inbox = join(folder, 'inbox');
    const prices = ({ date, rows }) => ({
      [`prices_${date}.csv`]: csv(
        'date,ticker,settlement,pu',
        rows.map((row) => [date, row.ticker, row.settlement, row.pu].join()),
      ),
    });
    await cli(['init', folder, '--date', first.date]);
    const series = readCsv(data('indicators.csv')).filter(({ date }) => date >= '2025-05' && date < '2025-12');
    drop(inbox, {
      ...prices(first),
      'indicators.csv': csv(
        'date,name,value',
        series.map((row) => [row.date, row.name, row.value].join()),
      ),
    });

    const alerts = {};
    for (const day of days) {
      const { date, rows } = day;
      drop(inbox, {
        [`${date}/trades.csv`]: tradesOf(date, rows),
        [`${date}/instruments.csv`]: csv(
          'ticker',
          rows.map(({ ticker }) => ticker),
        ),
      });
      const { log } = await cli(['nightly', '--config', join(folder, 'b3-settle.yaml'), '--date', date]);
      // B3's prices come after the night, and the next one finds them.
      drop(inbox, prices(day));
      const loud = log().filter(({ level }) => level !== 'info');
      if (loud.length > 0) alerts[date] = loud.map(({ code, msg }) => `${code}: ${msg}`);
    }
    expect(Object.keys(alerts).length, JSON.stringify(alerts, undefined, 1)).toBeLessThanOrEqual(days.length / 10);
    expect(
      (await cli(['status', '--config', join(folder, 'b3-settle.yaml'), '--date', days.at(-1).date])).exit,
    ).toBe(0);
  }, 600_000);
});
