import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { strToU8, zipSync } from 'fflate';
import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { DAY, DI1 } from '../../support/examples.js';
import { pricesOf, problemsOf, settleDay } from '../../support/harness.js';
import { workbook } from '../../support/workbook.js';

const clean =
  'ticker,time,price,quantity\nDOLH25,15:50:00,5847.5,1000\nDOLH25,15:59:59.999,5848,1500\nDOLH25,16:00:00.001,9000,1\nDI1F26,16:10:00,13.16,40\n';
const brazilian =
  'Ativo;Hora;Preço;Quantidade\r\nDOLH25;15:50:00;5.847,50;1.000\r\nDOLH25;15:59:59,999;5.848,00;1.500\r\nDI1F26;16:10:00;13,16%;40\r\n';
const serial = (h, m, s) => (h * 3600 + m * 60 + s) / 86_400;
const yaml = `- { ticker: DOLH25, time: "15:50:00", price: 5847.50, quantity: 1000 }
- { ticker: DOLH25, time: 15:59:59.999, price: 5848, quantity: 1500 }
- ticker: DI1F26
  time: 16:10:00
  price: 13.160
  quantity: 40`;

describe('trades as a desk saves them', () => {
  it.each(
    Object.entries({
      clean: { 'trades.csv': clean },
      'semicolons, thousands, Portuguese and a percent sign': { 'trades.csv': brazilian },
      tabs: { 'trades.txt': brazilian.replaceAll(';', '\t') },
      'Windows-1252': { 'trades.csv': iconv.encode(brazilian, 'windows-1252') },
      'UTF-8 with a mark': { 'trades.csv': `\ufeff${brazilian}` },
      'UTF-16 with a mark': { 'trades.csv': iconv.encode(brazilian, 'utf-16le', { addBOM: true }) },
      'UTF-16 big-endian without one': { 'trades.csv': iconv.encode(brazilian, 'utf-16be') },
      'a title, empty rows and trailing separators': {
        'trades.csv': `Negócios do dia, mesa de juros;;;\n;;;\n${brazilian.replaceAll('\r\n', ';;\n\n')}`,
      },
      'lower case and padding': { 'Trades 03-02.CSV': clean.toLowerCase().replaceAll(',', ' , ') },
      'quoted decimal commas': { 'trades.csv': clean.replace('5847.5', '"5847,5"').replace('13.16', '"13,16"') },
      'contract and maturity, reordered, with a date': {
        'trades.csv':
          'QTD;Vencimento;Contrato;Data;Taxa;Horário\n1000;H25;DOL;03/02/2025;5847,5;15:50:00\n1500;mar/25;dol;03/02/2025;5848;15:55:00\n40;02/01/2026;DI1;3/2/2025;13,16;16:10:00',
      },
      'times with an offset': {
        'trades.csv': clean
          .replace('15:50:00', '2025-02-03T18:50:00Z')
          .replace('16:10:00', '2025-02-03 16:10:00-03:00'),
      },
      YAML: { 'trades.yaml': yaml },
      gzip: { 'trades.csv.gz': gzipSync(clean) },
      zip: { 'trades.zip': zipSync({ 'export.csv': strToU8(clean), '__MACOSX/._export.csv': strToU8('x') }) },
      "a workbook, with Excel's own dates, times and percentages": {
        'trades.xlsx': workbook(
          [['Notas']],
          [
            ['Negócios'],
            ['data', 'ativo', 'hora', 'preço', 'quantidade'],
            [['date', 45_691], 'DOLH25', ['time', serial(15, 50, 0)], 5847.5, 1000],
            [['date', 45_691], 'DOLH25', ['time', 45_691 + serial(15, 59, 59.999)], '5.848,00', 1500],
            [['date', 45_691], 'DOLH25', ['time', serial(16, 0, 0.001)], 9000, 1],
            ['03/02/2025', 'DI1F26', ['time', serial(16, 10, 0)], ['percent', '0.13159999999999999'], 40],
          ],
        ),
      },
    }),
  )('%s', async (_, files) => {
    expect(await pricesOf(DAY, { annex: { DI1 }, ...files })).toEqual({
      DI1F26: '13.160 P1',
      DOLH25: '5847.800 VWAP',
    });
  });
});

describe('the number style', () => {
  const given = (text, options = {}) => pricesOf(DAY, { 'given.csv': text }, options);

  it('is refused where nothing tells, with the flag that settles it', async () => {
    expect(await problemsOf(given('ticker;ajuste\nDOLH25;5.847'))).toEqual([
      expect.stringMatching(/^given.csv:2 \(settlement\): "5.847" may have .* --number-style br/),
    ]);
    expect(await given('ticker;ajuste\nDOLH25;5.847', { numberStyle: 'br' })).toEqual({
      DOLH25: '5847.000 GIVEN',
    });
  });

  it('is taken from any row, however late', async () => {
    expect((await given('ticker;ajuste\nDOLH25;5.847\nDI1F26;13,16')).DOLH25).toBe('5847.000 GIVEN');
  });

  it('is settled by a rate, which cannot be in the thousands', async () => {
    expect(await given('ticker\tajuste\nDI1F26\t14.890')).toEqual({ DI1F26: '14.890 GIVEN' });
  });

  it('may not change within a file', async () => {
    expect(await problemsOf(given('ticker;ajuste\nDI1F26;13,16\nDI1F27;13.5'))).toEqual([
      expect.stringMatching(/^given.csv:3 .*mixes number styles, as line 2 has "13,16"/),
    ]);
  });

  it('does not let an unquoted decimal comma lose its decimals', async () => {
    expect(await problemsOf(given('ticker,settlement\nDI1F26,13,16'))).toEqual([
      expect.stringMatching(/^given.csv:2: the row has more values than the header/),
    ]);
  });
});

describe("a run's own CSV", () => {
  it('in the Brazilian style is still a prior', async () => {
    const { folder } = await settleDay(DAY, { given: 'DI1F26,13.16 | DOLH25,5847.377' }, { csvStyle: 'br' });
    const text = readFileSync(`${folder}/settlements.csv`, 'utf8');
    expect(text).toMatch(/^\ufeffdate;ticker;.*\r\n2025-02-03;DI1F26;DI1;2026-01-02;13,160;/);
    const next = await settleDay('2025-02-04', { 'prior.csv': text, given: 'DI1F26,13.2 | DOLH25,5800' });
    expect(next.settlements.map(({ change }) => change)).toEqual(['0.040', '-47.377']);
  });

  it("keeps users' text from becoming a formula", async () => {
    const { folder } = await settleDay(DAY, {
      given: 'DI1F26,13',
      overrides: 'DI1F26,13.1,=cmd(),@desk',
      positions: 'account,ticker,coupon_value,final_value | +1-2,SCSH25,-5,1',
    });
    expect(readFileSync(`${folder}/inputs/overrides.csv`, 'utf8')).toContain("DI1F26,13.1,'=cmd(),'@desk");
    expect(readFileSync(`${folder}/positions.csv`, 'utf8')).toContain(",'+1-2,SCSH25,-5,1,");
  });
});
