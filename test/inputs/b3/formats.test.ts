import { gzipSync } from 'node:zlib';
import { strToU8, zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { BEFORE, DAY } from '../../support/examples.js';
import { problemsOf, settleDay } from '../../support/harness.js';

// Synthetic files in B3's layouts. The real ones are read in test/published.
const instrument = (date, ticker, fields) =>
  `<PricRpt><TradDt><Dt>${date}</Dt></TradDt><SctyId><TckrSymb>${ticker}</TckrSymb></SctyId>${fields}</PricRpt>`;
const report = (rate, created = '19:00:00', date = BEFORE) =>
  `<?xml version="1.0"?><Document><BizGrpTp>BVBG.187.01</BizGrpTp><CreDtAndTm>${date}T${created}</CreDtAndTm>
${instrument(date, 'DI1F26', `<AdjstdQt>88000</AdjstdQt><AdjstdQtTax>${rate}</AdjstdQtTax><PrvsAdjstdQtTax>9</PrvsAdjstdQtTax>`)}
${instrument(date, 'DOLH25', '<AdjstdQt>5850</AdjstdQt>')}${instrument('2025-02-04', 'DOLH25', '<AdjstdQt>1</AdjstdQt>')}${instrument(date, 'PETR4', '')}</Document>`;
const previous = async (files) =>
  (await settleDay(DAY, { given: 'DI1F26,14 | DOLH25,5850', ...files })).settlements.map((row) => row.previous);

describe('a prior is recognised by its content', () => {
  it.each(
    Object.entries({
      'a price report': report(14.5),
      'in gzip': gzipSync(report(14.5)),
      'in a nested zip, the last edition winning': zipSync({
        'inner.zip': zipSync({ 'a.xml': strToU8(report(14.5, '21:00:00')), 'b.xml': strToU8(report(13)) }),
      }),
      'the consolidated file': `Status do Arquivo: Final\nRptDt;TckrSymb;AdjstdQt;AdjstdQtTax;FinInstrmQty\n${BEFORE};DI1F26;88000;14,5;9\n${BEFORE};DOLH25;5850;;\n${BEFORE};PETR4;;;5`,
    }),
  )('%s', async (_, content) => {
    expect(await previous({ 'download.bin': content })).toEqual(['14.500', '5850.000']);
  });

  it('and a PU alone gives the rate', async () => {
    // 100000 / 1.145^(231/252)
    expect(await previous({ prior: 'ticker,pu | DI1F26,88327.3' })).toEqual(['14.500', '']);
  });

  it.each([
    ['truncated', report(14.5).slice(0, -30), /truncated or damaged/],
    ['empty', '<Document>BVBG.187</Document>', /holds no settlements/],
    ['of the wrong date', report(14.5, '19:00:00', DAY), /are of 2025-02-03; supply those of 2025-01-31/],
    ['cut inside a row', `RptDt;TckrSymb;AdjstdQt;AdjstdQtTax;FinInstrmQty\n${BEFORE};DI1F26;880`, /truncated/],
    ['a page cut inside its table', '<table id="tblDadosAjustes"><tr><td>DI1', /truncated/],
  ])('or said to be %s', async (_, content, message) => {
    expect(await problemsOf(previous({ 'download.bin': content }))).toEqual([expect.stringMatching(message)]);
  });
});

describe("the central bank's exports", () => {
  it.each(
    Object.entries({
      'bcdata.sgs.1.csv': '"data";"valor"\r\n"31/01/2025";"5,8301"\r\n',
      'ptax-from-excel.csv': 'data\tvalor\t\r\n31/01/2025\t5,8301\t\r\n',
      'ptax-sorted.json': '[{"valor":"5.8301","data":"31/01/2025"}]',
      'ptax.json': '[{"data":"31/01/2025","valor":"5.8301"}]',
      'STP-2025.csv':
        'Data;1 - Taxa de câmbio - Livre - Dólar americano (venda) - diário - u.m.c./US$\n31/01/2025;5,8301\nFonte;Sisbacen PTAX800',
    }),
  )('%s', async (name, content) => {
    expect((await settleDay(DAY, { prior: 'DOLG25,5830', [name]: content })).prices).toEqual({
      DOLG25: '5830.100 EXPIRY',
    });
  });

  it('must say which series they are', async () => {
    expect(
      await problemsOf(settleDay(DAY, { prior: 'DOLG25,5830', 'serie.csv': 'data;valor\n31/01/2025;5,8301' })),
    ).toEqual([expect.stringMatching(/put ptax, cdi or selic in its name/)]);
  });
});
