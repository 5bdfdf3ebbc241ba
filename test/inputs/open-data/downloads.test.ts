// The files are synthetic, in the layouts of the real downloads.
import { describe, expect, it } from 'vitest';
import { Findings } from '../../../src/base/problems.js';
import { readIndicators } from '../../../src/inputs/day/indicators.js';
import { readSettlements } from '../../../src/inputs/day/settlements.js';
import { openSources } from '../../../src/sources/files.js';
import { DAY } from '../../support/examples.js';
import { fileWith, lines, settleDay } from '../../support/harness.js';

async function read(reader, text, name = 'download.bin') {
  const findings = new Findings();
  const result = await reader(await openSources(fileWith(text, name)), { findings });
  return { result, said: [...findings.problems, ...findings.warnings].map(({ message }) => message) };
}

async function figures(text, name = undefined) {
  const { result, said } = await read(readIndicators, text, name);
  return [
    ...result
      .all()
      .map(({ date, name: what, key, value }) => `${date} ${what} ${key} ${value}`.replace('  ', ' ')),
    ...said,
  ];
}

async function prices(text, name = undefined) {
  const { result, said } = await read(readSettlements, text, name);
  return [
    ...result.map(({ date, ticker, settlement, priceOrPu, traded }) =>
      [date, ticker, settlement, priceOrPu, traded].join('|'),
    ),
    ...said,
  ];
}

const latin1 = (text) => Buffer.from(lines(text), 'latin1');
const bulletinOf = (parity, kind, rate) => ({
  paridadeCompra: parity,
  paridadeVenda: parity,
  cotacaoVenda: rate,
  dataHoraCotacao: '2025-02-03 13:05:27.1',
  tipoBoletim: kind,
});
const sidra = (variable) =>
  JSON.stringify([
    { V: 'Valor', D2C: 'Variável (Código)', D3C: 'Mês (Código)' },
    { V: '7111.8600000000000', D2C: variable, D3C: '202501' },
    { V: '...', D2C: variable, D3C: '202502' },
  ]);
const aggregates = (id, place) =>
  JSON.stringify([
    { id, resultados: [{ series: [{ localidade: { id: place }, serie: { 202501: '7111.86', 202502: '...' } }] }] },
  ]);
const index = (symbol, close) =>
  `<IndxInf><TckrSymb>${symbol}</TckrSymb><ClsgPric>${close}</ClsgPric><SttlmVal>1</SttlmVal></IndxInf>`;

describe('indicators, by content', () => {
  it.each<[string, string | Buffer, unknown[], string?]>([
    [
      'PTAX as JSON, with a day twice',
      JSON.stringify({
        value: Array(2).fill({
          cotacaoCompra: 5.86,
          cotacaoVenda: 5.8687,
          dataHoraCotacao: '2025-02-03 13:05:27.12',
        }),
      }),
      ['2025-02-03 PTAX 5.8687'],
    ],
    [
      'PTAX as CSV',
      lines('cotacaoCompra,cotacaoVenda,dataHoraCotacao | "5,86","5,868",2025-02-03 13:05:27.123'),
      ['2025-02-03 PTAX 5.868'],
    ],
    [
      'only the closing bulletin',
      JSON.stringify({ value: [bulletinOf(1, 'Fechamento', 5.87), bulletinOf(1, 'Intermediário', 5.9)] }),
      ['2025-02-03 PTAX 5.87'],
    ],
    [
      "not another currency's",
      JSON.stringify({ value: [bulletinOf(1.03, 'Fechamento', 6.05)] }),
      [expect.stringContaining('another currency')],
    ],
    [
      "not a service's error",
      '{"error":"Indisponível","message":"Tente depois"}',
      [expect.stringMatching(/error from the central bank.*Tente depois/)],
    ],
    [
      'two series in one export',
      latin1('Data;4389 - CDI anual;1178 - Selic anual | 03/02/2025;13,15;13,16 | Fonte;Cetip;BCB'),
      ['2025-02-03 CDI 13.15', '2025-02-03 SELIC 13.16'],
    ],
    [
      'an export with its date last',
      latin1('4389 - CDI anual;1178 - Selic anual;Data | 13,15;13,16;03/02/2025'),
      ['2025-02-03 CDI 13.15', '2025-02-03 SELIC 13.16'],
    ],
    [
      "ANBIMA's dates from a column of floats",
      lines('Titulo,Data Referencia,Data Vencimento,Tx. Indicativas | NTN-B,20250203.0,2.0260815E+07,7.8123'),
      ['2025-02-03 NTNB DAPQ26 7.8123'],
    ],
    [
      "not PTAX's export with a row that breaks inside a cell",
      '03022025;220;A;USD;5,86;5,87;1;1\n04022025;220;A;"US\nD";5,78;5,79;1;1\n',
      ['2025-02-03 PTAX 5.87', expect.stringContaining('not closed on its line')],
    ],
    [
      'not a lookalike series',
      latin1('Data;432 - Meta Selic | 03/02/2025;13,25'),
      [expect.stringContaining('Selic target')],
      'selic.csv',
    ],
    ["IBGE's index", sidra('2266'), ['2025-01-01 IPCA 7111.86']],
    ["the same from IBGE's aggregates service", aggregates('2266', '1'), ['2025-01-01 IPCA 7111.86']],
    ["not the month's change from there", aggregates('63', '1'), [expect.stringContaining('not the IPCA index')]],
    ["nor one city's index", aggregates('2266', '3501'), [expect.stringContaining('whole of Brazil')]],
    ['not the IPCA-15', sidra('1117'), [expect.stringContaining('not the IPCA index')]],
    [
      "ANBIMA's indicative rate of an NTN-B alone",
      latin1(
        'ANBIMA |  | Titulo@Data Referencia@Data Vencimento@Tx. Compra@Tx. Indicativas | NTN-B@20250203@20260815@7,9@7,8123 | NTN-C@20250203@20310101@7,5@7,4',
      ),
      ['2025-02-03 NTNB DAPQ26 7.8123'],
    ],
    [
      "ANBIMA's projection of the IPCA, not of the IGP-M",
      '<html><title>Quadro Indicadores</title><table><tr><td>Última Atualização: 03/02/2025</td></tr><tr><td>IGP-M</td><td>Projeção (jan/25)</td><td>0,50</td></tr><tr><td>IPCA<sup>1</sup></td><td>Projeção (jan/25)</td><td>0,16</td></tr></table></html>',
      ['2025-02-03 IPCA_PROJECTION 0.16'],
    ],
    [
      "the index report's closes, with IBXL as the IBrX-50",
      `<Document><IndxRpt><TradDt><Dt>2025-02-03</Dt></TradDt>${index('IBXL', 21000.55)}${index('IBXX', 53000)}</IndxRpt></Document>`,
      ['2025-02-03 CLOSE IBRX50 21000.55'],
    ],
    [
      'open interest, which is zero for a maturity without a row',
      lines('RptDt;TckrSymb;XprtnCd;OpnIntrst | 2025-02-03;CCMH25;H25;41000 | 2025-02-03;CCMH25C007000;HX7A;900'),
      ['2025-02-03 OPEN_INTEREST CCM* 0', '2025-02-03 OPEN_INTEREST CCMH25 41000'],
    ],
  ])('%s', async (_, text, expected, name = undefined) => {
    expect(await figures(text, name)).toEqual(expected);
  });
});

// 100000 / 1.1316^(20/252) = 99023.59, and DI1H25 has 20 business days on 2025-02-03.
const bulletin = latin1(`Boletim Diário | Negócios consolidados
  Instrumento financeiro;Ajuste;Ajuste de referência;Preço de referência;Quantidade de contratos
  DI1H25;99023,59;13,16;-;1.500 | FRCK25;-;5,5;-;- | DOLH25C005800;-;-;12,5;10`);

describe('prices, by content', () => {
  it.each<[string, string | Buffer, unknown[], string?]>([
    [
      'a bulletin, dated by its PUs',
      bulletin,
      ['2025-02-03|DI1H25|13.16|99023.59|1500', '2025-02-03|FRCK25|5.5||0'],
    ],
    [
      'not one whose name says another day',
      bulletin,
      [expect.stringMatching(/says 2025-02-04, but .* 2025-02-03/)],
      'bdi_2025-02-04.csv',
    ],
    [
      "PYield's fractions",
      lines(
        'data_referencia,codigo_negociacao,preco_ajuste,taxa_ajuste,volume_negociado | 2025-02-03,DI1H25,99023.59,0.13159999999999999,1500.0',
      ),
      ['2025-02-03|DI1H25|13.16|99023.59|1500'],
    ],
    [
      'its older names',
      lines('TradeDate,TickerSymbol,SettlementPrice,SettlementRate | 2025-02-03,FRCK25,,0.055'),
      ['2025-02-03|FRCK25|5.5||'],
    ],
    [
      "rb3's PUs",
      lines(
        '"",refdate,symbol,commodity,maturity_code,price | 1,2025-02-03,PETH25,PETRP,H25,37.9 | 2,2025-02-03,DI1H25,DI1,H25,99023.59 | 3,2025-02-03,DOLF30,DOL,F30,NA',
      ),
      ['2025-02-03|PETRPH25||37.9|', '2025-02-03|DI1H25||99023.59|'],
    ],
    [
      'a provisional report, said to be so',
      '<Document><PricRpt><Dt>2025-02-03</Dt><TckrSymb>DOLH25</TckrSymb><AdjstdQt>5847.377</AdjstdQt><AdjstdQtStin>P</AdjstdQtStin></PricRpt></Document>',
      ['2025-02-03|DOLH25||5847.377|0', expect.stringContaining('provisional')],
    ],
    [
      'neither of two prices for one ticker',
      lines(
        'RptDt;TckrSymb;AdjstdQt;AdjstdQtTax;FinInstrmQty | 2025-02-03;DOLH25;5847,377;;5 | 2025-02-03;DOLH25;5850;;5',
      ),
      ['2025-02-03|DOLH25|||', expect.stringContaining('two prices for DOLH25')],
    ],
  ])('%s', async (_, text, expected, name = undefined) => {
    expect(await prices(text, name)).toEqual(expected);
  });
});

it("lets B3's instruments file open, close and date the maturities", async () => {
  const register = latin1(`Status do Arquivo: Final | RptDt;TckrSymb;MktNm;SctyCtgyNm;XprtnDt;TradgStartDt
    ${DAY};DI1F26;FUTURE;;2026-01-05;2020-01-02 | ${DAY};DI1F27;FUTURE;;2027-01-04;${DAY} | ${DAY};DI1F28;FUTURE;;2028-01-03;2025-02-10
    ${DAY};DR1H25J25;FUTURE;ROLLOVER;2025-03-05;2025-01-02 | ${DAY};DOLH25;OPTIONS ON FUTURE;;2025-03-05;2025-01-02`);
  const { settlements, codes } = await settleDay(DAY, {
    'x.csv': register,
    given: 'DI1F26,14',
    prior: 'DI1F26,14 | DI1N26,14',
  });
  expect(settlements.map(({ ticker, expiry }) => `${ticker} ${expiry}`)).toEqual([
    'DI1F26 2026-01-05',
    'DI1F27 2027-01-04',
  ]);
  expect(codes).toContain('not-listed');
});

it('takes a bulletin in the day folder for the prior', async () => {
  const { row } = await settleDay('2025-02-04', { 'download.csv': bulletin, given: 'DI1H25,13.2 | FRCK25,5.6' });
  expect([row('DI1H25').previous, row('FRCK25').previous]).toEqual(['13.160', '5.50']);
});
