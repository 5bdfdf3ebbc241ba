import { strFromU8, unzipSync } from 'fflate';
import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { Decimal } from '../../src/base/decimal.js';
import { calendarsOn } from '../../src/calendar/calendars.js';
import { addDays } from '../../src/calendar/date.js';
import { preRate } from '../../src/curves/rate-curves.js';
import { SettledPrices } from '../../src/curves/settled-prices.js';
import { Catalogue } from '../../src/day/catalogue.js';
import { Indicators } from '../../src/day/indicators.js';
import { data, describeWithRealData } from '../support/shared.js';

const date = '2019-09-10';
const MONTHLY = 'V19 X19 Z19 F20 G20 H20 J20 K20 M20 N20 Q20 U20 V20';
const LATER = 'F21 J21 N21 V21 F22 J22 N22 V22 F23 J23 N23 V23 F24 J24 N24 F25 N25 F26 N26 F27 F28 F29 F30 F31';

describeWithRealData("B3's DI × PRE curve of 2019-09-10", () => {
  it("has our business days and our rate at every vertex, from the CDI and the vertices on DI1's expiries", () => {
    const [bytes] = Object.values(unzipSync(readFileSync(data('b3', 'TaxaSwap_20190910.zip'))));
    const vertices = strFromU8(bytes, true)
      .split('\n')
      .filter((line) => line.slice(21, 26) === 'PRE  ')
      .map((line) => ({
        expiry: addDays(date, Number(line.slice(41, 46))),
        days: Number(line.slice(46, 51)),
        rate: new Decimal(line.slice(52, 66)).div(1e7),
      }));
    const [catalogue, indicators] = [new Catalogue(date, calendarsOn(date)), new Indicators()];
    indicators.set({ name: 'CDI', date, key: '', value: vertices[0].rate });
    const futures = `${MONTHLY} ${LATER}`.split(' ').map((code) => catalogue.find(`DI1${code}`));
    const prices = new Map(
      futures.map(({ ticker, expiry }) => [ticker, vertices.find((each) => each.expiry === expiry).rate]),
    );
    const curve = new SettledPrices(catalogue, prices, indicators);

    expect(vertices).toHaveLength(287);
    expect(
      vertices.map(
        ({ expiry }) => `${catalogue.term(expiry).businessDays} ${preRate(curve, catalogue.term(expiry))}`,
      ),
    ).toEqual(vertices.map(({ days, rate }) => `${days} ${rate}`));
  });
});
