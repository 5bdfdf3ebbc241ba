import { join } from 'node:path';
import { strToU8, zipSync } from 'fflate';
import { expect, it } from 'vitest';
import { drop } from '../../scripts/samples/inbox.js';
import { nightly, replay, run, settle } from '../../src/index.js';
import { dayFolder, fileWith, lines, readCsv, scratch } from '../support/harness.js';

const YESTERDAY = '2025-02-03';
const DAY = '2025-02-04';
const annex = {
  month: '2025-02',
  contracts: { DI1: { window: { start: '11:00:00', end: '11:10:00' }, groups: [{ min_quantity: 5 }] } },
};
const files = {
  'annex.zip': zipSync({ 'annex.yaml': strToU8(JSON.stringify(annex)) }),
  'trades.csv': lines(
    'ticker,time,price,quantity | DI1F26,11:05:00,14.1,10 | DI1F28,11:05:00,14.7,10 | DI1F26,16:15:00,15,900',
  ),
  'overrides.csv': lines('ticker,settlement,reason,author | DI1F29,14.9,Thin market,desk'),
  'events.csv': lines(`date,contract,renamed_from | ${DAY},NEWWO,OLDDO`),
  'indicators.csv': lines(
    `date,name,key,value | ${DAY},CDI,,14.1 | ${DAY},CLOSE,NEWW3,20 | ${DAY},LENDING_RATE,NEWW3,14.1`,
  ),
};
const prior = lines(
  `date,ticker,settlement | ${YESTERDAY},DI1F26,14 | ${YESTERDAY},DI1F28,14.5 | ${YESTERDAY},DI1F29,14.6 | ${YESTERDAY},OLDDOG25,19`,
);

// Model-labelled. Only the zipped annex's window gives 14.100, and a lending rate equal to DI1's leaves the share's close.
const EXPECTED = { DI1F26: '14.100', DI1F28: '14.700', DI1F29: '14.900', NEWWOG25: '20.00' };
const pricesIn = (rows, column = 'settlement') => Object.fromEntries(rows.map((row) => [row.ticker, row[column]]));

it('gives a day with a renamed stock future, an override and a zipped annex the same prices by every command', async () => {
  const inbox = scratch();
  const folder = join(inbox, DAY);
  const today = `date,ticker,settlement\n${Object.entries(EXPECTED)
    .map(([ticker, price]) => `${DAY},${ticker},${price}\n`)
    .join('')}`;
  drop(folder, files);
  drop(inbox, { 'prices.csv': prior, 'prices_2.csv': today });
  const published = ['prices.csv', 'prices_2.csv'].map((name) => join(inbox, name));

  const byRun = await run({ folder, out: scratch(), inputs: { prior: [published[0]] } });
  const out = scratch();
  await nightly({ inbox, out, date: DAY });
  const replayed = await replay({ published, data: inbox, from: DAY, out: scratch() });
  const inMemory = Object.entries({ ...files, 'prior.csv': prior }).map(([name, content]) => [
    name.split('.')[0],
    { name, content },
  ]);
  const bySettle = await settle({ date: DAY, ...Object.fromEntries(inMemory) });

  expect(pricesIn(byRun.settlements)).toEqual(EXPECTED);
  expect(readCsv(out, DAY, 'latest/settlements.csv')).toEqual(byRun.settlements);
  expect(pricesIn(replayed.rows, 'computed')).toEqual(EXPECTED);
  expect(bySettle.settlements).toEqual(byRun.settlements);
});

it("says that it passes over a day's own annex for an earlier month's", async () => {
  const folder = dayFolder(DAY, { prior: 'DI1F26,14', given: 'DI1F26,14.1' });
  const params = fileWith(JSON.stringify({ ...annex, month: '2025-01' }), 'older.yaml');
  expect((await run({ folder, params, out: scratch() })).warnings).toContainEqual({
    code: 'unknown-file',
    message: expect.stringContaining('annex.yaml is ignored'),
  });
});
