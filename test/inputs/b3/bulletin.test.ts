// The files are synthetic, in the layouts of the bulletin's tables.
import { strToU8, zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { contentOf } from '../../support/downloads.js';
import { DAY } from '../../support/examples.js';
import { lines, settleDay } from '../../support/harness.js';

const COLUMNS = ['RptDt', 'TckrSymb', 'AdjstdQt', 'AdjstdQtTax', 'FinInstrmQty'];

function page(rows, { pageCount = 1, name = 'ConsolidatedTradesDerivatives', date = DAY } = {}) {
  const values = rows.map((cells) => [`${date}T00:00:00`, ...cells]);
  const columns = COLUMNS.map((column, i) => ({ id: 9 - i, name: column }));
  return JSON.stringify({ status: 5, table: { name, values, pageCount, columns } });
}

const DI1 = ['DI1H25', 99023.59, 13.16, 1500];
const DOL = ['DOLH25', 5847.377, null, null];
const OPTION = ['DOLH25C005800', null, null, 10];
const BOTH = ['2025-02-03 DI1H25 13.16 99023.59 1500', '2025-02-03 DOLH25 - 5847.377 0'];

describe('the bulletin as JSON', () => {
  const first = page([DI1], { pageCount: 3 });
  const options = page([OPTION], { pageCount: 3 });
  const last = page([DOL], { pageCount: 3 });

  it('is read by the names of its columns', async () => {
    expect(await contentOf({ 'a.json': page([DI1, OPTION, DOL]) })).toEqual(BOTH);
  });

  it('is read from all its pages, as files or in a zip, though one holds only options', async () => {
    expect(await contentOf({ 'a.json': first, 'b.json': options, 'c.json': last })).toEqual(BOTH);
    const zip = zipSync({ 1: strToU8(first), 2: strToU8(options), 3: strToU8(last) });
    expect(await contentOf({ 'day.zip': zip })).toEqual(BOTH);
  });

  it.each([
    ['a page is missing', {}],
    ['one was saved twice in its place', { 'c.json': options }],
    ["it is another day's", { 'c.json': page([DOL], { pageCount: 3, date: '2025-02-04' }) }],
  ])('gives no price if %s', async (_, more) => {
    const [said] = await contentOf({ 'a.json': first, 'b.json': options, ...more });
    expect(said).toMatch(/^truncated a.json: this day of the bulletin has 3 pages, and only 2 came together/);
  });

  it.each([
    [
      'the non-regular session',
      page([DOL], { name: 'ConsolidatedTradesDerivativesAfter' }),
      /non-regular session/,
    ],
    ['a ticker among stray marks', page([['DOLH25.', 5847.377, null, 1]]), /"DOLH25." has stray marks/],
    [
      'a date saved month first',
      page([DI1], { date: '02/03/2025' }),
      /2025-03-02, but .* 2025-02-03, so it was saved month first/,
    ],
    ['a reply that was cut', page([DI1]).slice(0, -9), /^truncated/],
    ['a bad cell, by its row', page([DI1, ['DOLH25', 'x', null, 1]]), /row 2 of the table: "x" is not a number/],
  ])('refuses %s', async (_, json, message) => {
    expect(await contentOf({ 'a.json': json })).toEqual([expect.stringMatching(message)]);
  });
});

describe('the bulletin as CSV', () => {
  const header = 'Instrumento financeiro;Ajuste;Ajuste de referência;Quantidade de contratos';

  it('is empty, and not cut short, for a day that is not served', async () => {
    expect(await contentOf({ 'a.csv': lines(`${header} | Nenhum resultado`) })).toEqual([
      expect.stringMatching(/^problem a.csv: it holds no settlements/),
    ]);
  });

  it('is cut short if it ends inside a ticker', async () => {
    expect(await contentOf({ 'a.csv': lines(`${header} | DOLH25;5847,377;-;5 | DOLJ2`) })).toEqual([
      expect.stringMatching(/^truncated a.csv:3/),
    ]);
  });
});

describe('several lists of instruments', () => {
  const register = (date, ...tickers) =>
    lines(
      ['RptDt;TckrSymb;MktNm;SctyCtgyNm;XprtnDt', ...tickers.map((ticker) => `${date};${ticker};FUTURE;;`)].join(
        '\n',
      ),
    );
  const settled = async (files) => {
    const { settlements, codes } = await settleDay(DAY, { given: 'DI1F26,14', ...files });
    return { tickers: settlements.map(({ ticker }) => ticker), codes };
  };

  it("the desk's adds to B3's", async () => {
    const { tickers } = await settled({ 'b3.csv': register(DAY, 'DI1F26', 'DI1F27'), instruments: 'DI1F28' });
    expect(tickers).toEqual(['DI1F26', 'DI1F27', 'DI1F28']);
  });

  it("today's does not hide a contract that only an older one has", async () => {
    const { tickers, codes } = await settled({
      'today.csv': register(DAY, 'DI1F26'),
      'older.csv': register('2025-01-31', 'DI1F27', 'FRCK25'),
      given: 'DI1F26,14 | FRCN25,5',
    });
    expect(tickers).toEqual(['DI1F26', 'FRCK25', 'FRCN25']);
    expect(codes).toContain('instruments-date');
  });

  it("the bulletin's removes a maturity only if its name says that it is today's", async () => {
    const table = lines('Instrumento financeiro;Mercado;Categoria;Data de expiração | DI1F26;FUTURE;-;02/01/2026');
    const prior = 'DI1F26,14 | DI1F27,14';
    expect((await settled({ 'Cadastro-03-02-2025.csv': table, prior })).tickers).toEqual(['DI1F26']);
    expect(await settled({ 'Cadastro.csv': table, prior })).toEqual({
      tickers: ['DI1F26', 'DI1F27'],
      codes: expect.arrayContaining(['instruments-date']),
    });
  });
});
