import fc from 'fast-check';
import { afterEach, expect, it, vi } from 'vitest';
import { FLAG } from '../../../src/day/trade.js';
import { Row } from '../../../src/inputs/table/row.js';
import { chunked, FUZZ_TIMEOUT, runs, withoutScanner } from '../../support/fuzz.js';
import { books, outcome, trades } from '../../support/scanning.js';

afterEach(() => vi.restoreAllMocks());

const any = (...values) => fc.constantFrom(...values);
const many = (arbitrary) => fc.array(arbitrary, { minLength: 60, maxLength: 120 });
const sourceOf = (name, lines, encoding = 'utf8') =>
  chunked(name, Buffer.from(`${lines.join('\n')}\n`, encoding), 1e6);

async function expectAgreement(read, source) {
  expect(await outcome(read, source)).toEqual(await withoutScanner(() => outcome(read, source)));
}

it.each(['utf8', 'latin1'])('scans thousands and accents, in %s', async (encoding) => {
  const rowOf = (i) => `DI1F26;10:00:00;14,5;1;Itaú;${['Itaú', 'Ágora', ''][i % 3]};ação`;
  const rows = Array.from({ length: 3000 }, (_, i) => [
    rowOf(i),
    'DOLH25;15:55:00;5.850,5;1;;;',
    'DOLH25;10:00:00;5.851;1;;;',
  ]);
  const source = sourceOf(
    'trades.csv',
    ['ticker;time;price;quantity;buyer;seller;note', ...rows.flat()],
    encoding,
  );
  const visited = vi.spyOn(Row.prototype, 'ticker');
  const { byTicker } = (await outcome(trades, source)).result;
  expect(visited.mock.calls.length).toBeLessThan(200);
  expect(byTicker.DI1F26.slice(-3).map(({ flags }) => flags)).toEqual([FLAG.direct, FLAG.indirect, 0]);
  expect([byTicker.DOLH25.length, byTicker.DOLH25.at(-1).price]).toEqual([3000, 5_850_500_000]);
});

it.each([
  ['trades', trades, ''],
  ['books', books, ';bid'],
])('reads the grouped prices of %s as csv-parse does', { timeout: FUZZ_TIMEOUT }, async (name, read, side) => {
  const quote = any(
    ['BGIK25', '1.320,05'],
    ['DOLH25', '5.850'],
    ['WINJ25', '139.850,000'],
    ['WINM25', '139.850.125,5'],
    ['DR1H25J25', '-1.003,25'],
    ['PETR4', '1.000.000'],
  );
  const slips = fc.array(fc.tuple(fc.nat(), any(...'00123456789..,x-', '', '00', '.000')), { maxLength: 2 });
  const rows = many(fc.tuple(fc.nat(), any('10:00:00', '15:55:00', '16:10:02', '17:00:00'), slips));
  const quotes = fc.array(quote, { minLength: 1, maxLength: 2 });
  const agrees = fc.asyncProperty(quotes, rows, fc.boolean(), (originals, copies, isEnglish) => {
    const slipped = (price, [at, put]) =>
      price.slice(0, at % price.length) + put + price.slice((at % price.length) + 1);
    // Enough sound rows to settle the style. Each has a time of its own, so that no book is crossed.
    const lines = [...Array.from({ length: 50 }, (_, i) => [i, '09:00:00', []]), ...copies].map(
      ([which, time, changes], i) => {
        const [ticker, price] = originals[which % originals.length];
        const written = changes.reduce(slipped, price);
        const styled = isEnglish ? written.replace(/[.,]/g, (mark) => (mark === '.' ? ',' : '.')) : written;
        return `${ticker};${time}.${100 + i};${styled};1${side}`;
      },
    );
    const style = `PETR4;09:00:00;${isEnglish ? '30.5' : '30,5'};1${side}`;
    return expectAgreement(
      read,
      sourceOf(`${name}.csv`, [`ticker;time;price;quantity${side && ';side'}`, style, ...lines]),
    );
  });
  await fc.assert(agrees, { ...runs(100, 5), endOnFailure: true });
});

it('reads accents as csv-parse does, in either encoding or both', { timeout: FUZZ_TIMEOUT }, async () => {
  const encoded = (...texts) => texts.flatMap((text) => [text, Buffer.from(text).toString('latin1')]);
  const broker = any(
    '',
    'XP',
    'Agora',
    ...encoded('Itaú', 'ITAÚ', 'Ágora', 'Ãº', 'Ã', 'Ágora Corretora de Títulos', 'XP\xa0', '#NÚM!'),
  );
  const note = any('', '', ...encoded('ação', 'ÇÃO', '2º'), '\x80', Buffer.from('–').toString('latin1'));
  const row = fc.tuple(any('DI1F26', 'DOLH25'), broker, broker, note);
  const agrees = fc.asyncProperty(fc.array(row, { minLength: 1, maxLength: 8 }), many(fc.nat()), (rows, picks) => {
    const lines = picks.map((pick) => {
      const [ticker, buyer, seller, remark] = rows[pick % rows.length];
      return `${buyer};${ticker};10:00:00;${ticker === 'DI1F26' ? '14,5' : '5850,5'};1;${seller};${remark}`;
    });
    return expectAgreement(
      trades,
      sourceOf('trades.csv', ['buyer;ticker;time;price;quantity;seller;note', ...lines], 'latin1'),
    );
  });
  await fc.assert(agrees, { ...runs(300, 7), endOnFailure: true });
});
