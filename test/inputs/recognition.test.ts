import { describe, expect, it } from 'vitest';
import { contentOf } from '../support/downloads.js';
import { BEFORE, DAY } from '../support/examples.js';
import { lines, problemsOf, settleDay } from '../support/harness.js';
import { workbook } from '../support/workbook.js';

const PAGE = 'Mercadoria;Vencimento;Preço de ajuste anterior;Preço de ajuste Atual';
const CONSOLIDATED = ['RptDt', 'TckrSymb', 'AdjstdQt', 'AdjstdQtTax', 'FinInstrmQty'];

describe('a file of ours is not taken for a download', () => {
  it.each(
    Object.entries({
      "given prices under rb3's headings": { 'given.csv': lines(`refdate,symbol,price | ${DAY},DOLH25,5850.5`) },
      "given prices under the settlement page's": { 'given.csv': lines(`${PAGE} | DOL;H25;5.800,00;5.850,50`) },
      'a workbook with a download in another sheet': {
        'given.xlsx': workbook(
          [
            ['ticker', 'settlement'],
            ['DOLH25', 5850.5],
          ],
          [CONSOLIDATED],
        ),
      },
      "an override whose reason names a download's fields": {
        overrides: 'DOLH25,5850.5,see tblDadosAjustes and cotacaoVenda at dataHoraCotacao,desk',
      },
    }),
  )('%s', async (_, files) => {
    expect((await settleDay(DAY, { prior: 'DOLH25,5800', ...files })).row('DOLH25').settlement).toBe('5850.500');
  });

  it("B3's own file under the name of given prices is refused by that name", async () => {
    const given = lines(`${CONSOLIDATED.join(';')} | ${DAY};DOLH25;5850,5;;9`);
    expect(await problemsOf(settleDay(DAY, { prior: 'DOLH25,5800', 'given.csv': given }))).toEqual([
      expect.stringMatching(/^given.csv/),
    ]);
  });

  it.each([
    `refdate,symbol,time,price,quantity | ${DAY},DOLH25,15:55:00,5850,5`,
    `refdate,symbol,price,open_interest | ${BEFORE},CCMH25,75,41000`,
    `data;indice;hora;valor | ${DAY};IBOV;15:00:00;126000`,
  ])('nor, under any name, %s', async (text) => {
    expect(await contentOf({ 'export.csv': lines(text) })).toEqual(['not a download']);
  });

  it("and a desk's rates under the page's headings are rates", async () => {
    const { row } = await settleDay(DAY, {
      'prior.csv': lines(`${PAGE} | DI1;F26;14,40;14,50`),
      given: 'DI1F26,14',
    });
    expect(row('DI1F26').previous).toBe('14.500');
  });
});

it.each(['prior.csv', 'finals.csv'])('%s may be a download of prices', async (name) => {
  const table = lines(`refdate,symbol,price | ${DAY},DI1H25,99023.59`);
  expect(await contentOf({ [name]: table })).toEqual(['2025-02-03 DI1H25 - 99023.59 -']);
});

it('says which day it takes an undated download to be of', async () => {
  const table = lines(`${PAGE} | DOL - Dólar;H25;5.800,00;5.850,50`);
  const codesWith = async (name) => (await settleDay(DAY, { [name]: table, given: 'DOLH25,5860' })).codes;
  expect(await codesWith('ajustes.csv')).toContain('undated-file');
  expect(await codesWith(`ajustes_${BEFORE}.csv`)).not.toContain('undated-file');
});

describe('input that would exhaust memory or time is refused by a stated limit', () => {
  const page = (body) => `<html><title>Quadro Indicadores</title><table id="tblDadosAjustes">${body}</table>`;

  it.each([
    ['a large page', () => page(' '.repeat(17 * 2 ** 20)), /over 16 MB/],
    ['a page of many rows', () => page('<tr><td></td></tr>'.repeat(60_000)), /over 100000 elements/],
    ['a deep page', () => page('<div>'.repeat(200_000)), /nested over 256 deep/],
    [
      "a deep page of ANBIMA's",
      () => `<title>Quadro Indicadores</title>${'<b>'.repeat(200_000)}`,
      /over 256 deep/,
    ],
    ['a reply of many values', () => `[{"V":"1","D1C":"1"}${',{}'.repeat(1_000_000)}]`, /over 2000000 values/],
    ['a deep error', () => `${'{"error":'.repeat(20_000)}1${'}'.repeat(20_000)}`, /error from the central bank/],
  ])('%s', async (_, content, message) => {
    expect(await contentOf({ 'download.bin': content() })).toEqual([expect.stringMatching(message)]);
  });

  it.each([
    [
      'of many keys',
      Array.from({ length: 70_000 }, (_, i) => `k${i}: 1`).join('\n'),
      /over 30000 keys and values/,
    ],
    [
      'of many keys in one place',
      Array.from({ length: 1001 }, (_, i) => `k${i}: 1`).join('\n'),
      /:1: there are over 1000 keys/,
    ],
    ['of a long list', `month: [${'1,'.repeat(400_000)}]`, /over 30000 keys and values/],
    ['of stray commas', `month: [${','.repeat(900_000)}]`, /over 30000 keys and values/],
    ['nested deep', `month: ${'['.repeat(200_000)}`, /nested over 64 deep/],
  ])('an annex %s', async (_, annex, message) => {
    expect(await problemsOf(settleDay(DAY, { 'annex.yaml': annex, given: 'DOLH25,5860' }))).toEqual([
      expect.stringMatching(message),
    ]);
  });

  it('an annex of many rows', async () => {
    const annex = `month,contract,min_quantity\n${'2025-02,DI1,1\n'.repeat(70_000)}`;
    const files = { 'annex.yaml': undefined, 'annex.csv': annex, given: 'DOLH25,5860' };
    expect(await problemsOf(settleDay(DAY, files))).toEqual([expect.stringMatching(/over 3000 rows/)]);
  });
});
