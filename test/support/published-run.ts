import { publishedDay } from '../../src/assembly/published-day.js';
import { Findings } from '../../src/base/problems.js';
import { calendarsOn } from '../../src/calendar/calendars.js';
import { pricesOf } from '../../src/curves/unit-price.js';
import { Catalogue } from '../../src/day/catalogue.js';
import { run } from '../../src/index.js';
import { emptyAnnex } from '../../src/inputs/annex/read.js';
import { readIndicators } from '../../src/inputs/day/indicators.js';
import { readSettlements } from '../../src/inputs/day/settlements.js';
import { openAll, openSources } from '../../src/sources/files.js';
import { dayFolder, fileWith, scratch } from './harness.js';
import { data } from './shared.js';

const reading = () => ({ findings: new Findings() });

export const recordsIn = async (file) => readSettlements(await openSources(data('b3', file)), reading());

/**
 * Stores a run that has B3's prices of one day, as overrides, and gives its `out` folder. Yesterday's rates are
 * recovered from the carried PUs to their decimals, so a carried PU comes back only with the right day's factor.
 */
export async function publishedRun(date, records, { indicatorFiles = [], solved = [], morePrices = [] } = {}) {
  const catalogue = new Catalogue(date, calendarsOn(date));
  const known = records.filter(({ ticker }) => catalogue.find(ticker));
  const paths = ['indicators.csv', ...indicatorFiles].map((name) => data(name));
  paths.push(fileWith(['date,name,value,key', ...solved].join(' | ')));
  const indicators = await readIndicators(await openAll(paths, reading()), reading());
  const annex = emptyAnnex(date.slice(0, 7)).annex;
  const { prior } = publishedDay({ catalogue, indicators, closures: [], annex }, known, undefined);

  const previous = [...prior].flatMap(([ticker, { settlement }]) => (settlement ? `${ticker},${settlement}` : []));
  const prices = known.map(
    (record) => `${record.ticker},${pricesOf(record, catalogue.find(record.ticker)).settlement}`,
  );
  const folder = dayFolder(date, {
    prior: previous.length > 0 ? previous.join(' | ') : undefined,
    overrides: [...prices, ...morePrices].map((price) => `${price},published,B3`).join(' | '),
  });
  const out = scratch();
  await run({ folder, out, inputs: { indicators: paths } });
  return out;
}
