import { expect, it } from 'vitest';
import { readCsv, settleDay } from '../support/harness.js';
import { data, describeWithRealData } from '../support/shared.js';

describeWithRealData("each maturity's last trade on four days of 2015 and 2017", () => {
  it("gives B3's price by P1 for the 41 FRC that last traded in the call, and takes no other trade for it", async () => {
    const rows = readCsv(data('published', 'last-trades_2015_2017.csv')).filter(({ ticker }) =>
      ticker.startsWith('FRC'),
    );
    const misses = [];
    let priced = 0;
    for (const date of new Set(rows.map((row) => row.date))) {
      const own = rows.filter((row) => row.date === date);
      const trades = own
        .map(({ ticker, time, price, quantity }) => [ticker, time, price, quantity].join())
        .join(' | ');
      // The first packaged annex is of February 2015.
      const options = date < '2015-02' ? { params: 'params/2015-02.yaml' } : {};
      const { row } = await settleDay(date, { annex: 'packaged', trades }, options);
      const byCall = own.filter(({ ticker }) => row(ticker)?.procedure === 'P1');
      priced += byCall.length;
      misses.push(
        ...byCall.filter(({ ticker, settlement }) => Number(row(ticker).settlement) !== Number(settlement)),
      );
    }
    expect([priced, misses]).toEqual([41, []]);
  });
});
