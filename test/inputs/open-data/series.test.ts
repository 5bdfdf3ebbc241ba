// The files are synthetic, in the layouts of the central bank's downloads.
import { describe, expect, it } from 'vitest';
import { contentOf } from '../../support/downloads.js';
import { lines } from '../../support/harness.js';

const series = (value, ...dates) => lines(['data,valor', ...dates.map((date) => `${date},${value}`)].join('\n'));
const WEEK = ['03/02/2025', '04/02/2025', '05/02/2025', '06/02/2025', '07/02/2025'];

describe('a series is not taken by its name', () => {
  it.each([
    ['selic.csv', series('13.25', '07/02/2025', '08/02/2025'), /selic.csv:3: .*2025-02-08.*target.*1178/],
    [
      'bcdata.sgs.1178.csv',
      series('13.25', '17/04/2025', '18/04/2025'),
      /2025-04-18, which is not a business day/,
    ],
    ['ptax.csv', series('5.8687', '07/02/2025', '09/02/2025'), /gaps filled.*series 1,/],
    ['cdi.csv', series('14.15', '01/04/2025', '01/07/2025'), /monthly series.*4389/],
    ['cdi.csv', series('5.8687', ...WEEK), /exchange rate, so it is not CDI/],
    ['ptax.csv', series('13.15', ...WEEK), /an interest rate/],
  ])('%s, whose figures are of another', async (name, content, message) => {
    expect(await contentOf({ [name]: content })).toEqual([expect.stringMatching(message)]);
  });

  it.each([
    ['ptax_compra.csv', /buying rate.*selling rate/],
    ['ptax_10813.csv', /series 10813 is PTAX's buying rate/],
    ['PtaxEuro.csv', /another currency/],
    ['metaselic.csv', /Selic target/],
    ['cdi_média.csv', /an average/],
    ['selic_4389.csv', /both SELIC and CDI/],
  ])('%s, which says that it is another', async (name, message) => {
    expect(await contentOf({ [name]: series('5.86', '03/02/2025') })).toEqual([expect.stringMatching(message)]);
  });

  it('and a date that may have been saved month first gets a warning', async () => {
    expect((await contentOf({ 'cdi.csv': series('14.65', '2/6/2025') })).at(-1)).toMatch(/^ambiguous-date/);
  });

  it('and the target without its weekends gets a warning', async () => {
    expect((await contentOf({ 'selic.csv': series('13.25', ...WEEK) })).at(-1)).toMatch(/^doubtful-series/);
    expect((await contentOf({ 'selic.csv': series('13.15', ...WEEK) })).at(-1)).toBe('2025-02-07 SELIC 13.15');
  });

  it.each(['ptax_venda_2025-12-11.csv', 'ptax_20250432.csv'])('but %s is PTAX', async (name) => {
    expect(await contentOf({ [name]: series('5.8687', '03/02/2025') })).toEqual(['2025-02-03 PTAX 5.8687']);
  });
});

describe("PTAX from the central bank's site", () => {
  const row = '03022025;220;A;USD;5,8681;5,8687;1,0000;1,0000';

  it('is read under a header that its keeper added', async () => {
    expect(await contentOf({ 'a.csv': lines(`Data;Cod;Tipo;Moeda;Compra;Venda;PC;PV | ${row}`) })).toEqual([
      '2025-02-03 PTAX 5.8687',
    ]);
  });

  it('warns of a date that may have been saved month first', async () => {
    const said = await contentOf({ 'a.csv': row.replace('03022025', '2/3/2025') });
    expect(said.at(-1)).toMatch(/^ambiguous-date a.csv:1/);
  });

  it.each([
    ['another currency', '03022025;978;B;EUR;6,0501;6,0520;1,0310;1,0312', /none of the dollar/],
    ['a row cut inside its selling rate', row.slice(0, -16), /^truncated a.csv:1/],
    [
      'rates in the other order',
      '03022025;220;A;USD;5,8687;5,8681;1,0000;1,0000',
      /not followed by its buying rate/,
    ],
  ])('refuses %s', async (_, content, message) => {
    expect(await contentOf({ 'a.csv': content })).toEqual([expect.stringMatching(message)]);
  });
});
