// Every tabular download, in the forms that a spreadsheet or a script gives it. The rows are synthetic.
import { describe, expect, it } from 'vitest';
import { contentOf } from '../../support/downloads.js';
import { workbook } from '../../support/workbook.js';

const day = (iso) => ({ iso });
const count = (contracts) => ({ contracts });
const FEB_3 = day('2025-02-03');

/** Text stays as it is. A number, a count and a date are written as each form writes them. */
const DOWNLOADS = {
  'the consolidated file': {
    rows: [
      ['Status do Arquivo: Final'],
      ['RptDt', 'TckrSymb', 'AdjstdQt', 'AdjstdQtTax', 'FinInstrmQty'],
      [FEB_3, 'PETR4', '', '', 7],
      [FEB_3, 'DI1H25', 99023.59, 13.16, 1500],
      [FEB_3, 'DOLH25', 5847.377, '', ''],
    ],
    holds: ['2025-02-03 DI1H25 13.16 99023.59 1500', '2025-02-03 DOLH25 - 5847.377 0'],
  },
  // 100000 / 1.1316^(20/252) = 99023.59, and DI1H25 has 20 business days on 2025-02-03.
  'the bulletin in Portuguese': {
    rows: [
      ['Um texto sobre a tabela, com vírgula.'],
      [],
      ['Instrumento financeiro', 'Ajuste', 'Ajuste de referência', 'Quantidade de contratos'],
      ['FRCK25', '-', 5.125, count(1000)],
      ['DI1H25', 99023.59, 13.16, count(1_496_952)],
    ],
    holds: ['2025-02-03 FRCK25 5.125 - 1000', '2025-02-03 DI1H25 13.16 99023.59 1496952'],
  },
  'the bulletin in English': {
    rows: [
      [
        'Ticker symbol',
        'Adjusted quote',
        'Adjusted quote tax',
        'Previous adjusted quote tax',
        'Financial instrument quantity',
      ],
      ['DI1H25', 99023.59, 13.16, 99023.11, count(1356)],
    ],
    holds: ['2025-02-03 DI1H25 13.16 99023.59 1356'],
  },
  'the settlement page, pasted': {
    rows: [
      ['ATUALIZADO EM: 03/02/2025'],
      [
        'Mercadoria',
        'Vencimento',
        'Preço de ajuste anterior',
        'Preço de ajuste Atual',
        'Valor do ajuste por contrato (R$)',
      ],
      ['IND   - Ibovespa', 'G25', count(126_500), count(126_000), 500.25],
      ['DI1   - DI de 1 dia', 'H25', 99023.11, 99023.59, 0.48],
      ['', 'F26', 88000.5, 88001.5, 1],
    ],
    holds: ['2025-02-03 INDG25 - 126000 -', '2025-02-03 DI1H25 - 99023.59 -', '2025-02-03 DI1F26 - 88001.5 -'],
  },
  "brasa's frame": {
    rows: [
      ['previous_settlement_price', 'settlement_price', 'settlement_value', 'refdate', 'symbol'],
      [99023.11, 99023.59, 0.48, FEB_3, 'DI1H25'],
    ],
    holds: ['2025-02-03 DI1H25 - 99023.59 -'],
  },
  "PYield's frame": {
    rows: [
      ['data_referencia', 'codigo_negociacao', 'preco_ajuste', 'taxa_ajuste'],
      [FEB_3, 'FRCK25', '', 0.055],
    ],
    holds: ['2025-02-03 FRCK25 5.5 - -'],
  },
  'the instruments file': {
    rows: [
      ['RptDt', 'TckrSymb', 'MktNm', 'SctyCtgyNm', 'XprtnDt', 'TradgStartDt'],
      [FEB_3, 'DI1F26', 'FUTURE', '', day('2026-01-02'), day('9999-12-31')],
    ],
    holds: ['2025-02-03 DI1F26 2026-01-02 -'],
  },
  "the bulletin's instruments": {
    name: 'Cadastro de instrumentos-03-02-2025',
    rows: [
      ['Um texto'],
      [
        'Instrumento financeiro',
        'Ativo',
        'Mercado',
        'Categoria',
        'Data de expiração',
        'Código de expiração',
        'Data início negócio',
      ],
      ['DI1F26', 'DI1', 'FUTURE', '-', day('2026-01-02'), 'F26', day('2025-02-10')],
      ['DR1H25J25', 'DR1', 'FUTURE', 'ROLLOVER', day('2025-03-05'), 'H5J5', '-'],
      ['DOLH25', 'DOL', 'OPTIONS ON SPOT', '-', day('2025-03-05'), 'HV12', '-'],
      ['Um aviso legal, no fim'],
    ],
    holds: ['2025-02-03 DI1F26 2026-01-02 2025-02-10'],
  },
  'the open positions': {
    rows: [
      ['RptDt', 'TckrSymb', 'XprtnCd', 'OpnIntrst'],
      [FEB_3, 'CCMH25', 'H25', count(41_000)],
    ],
    holds: ['2025-02-03 OPEN_INTEREST CCM* 0', '2025-02-03 OPEN_INTEREST CCMH25 41000'],
  },
  'the indicator file': {
    rows: [
      ['RptDt', 'Asst', 'TckrSymb', 'EcncIndDesc', 'PricVal'],
      [FEB_3, 'DOL', 'RTDOLD2', 'Indicadores gerais', 5.814],
      [FEB_3, 'DOL', 'RTDOLD1', 'Indicador Econômico', 5.813],
    ],
    holds: ['2025-02-03 USD_B3 5.813'],
  },
  "PTAX from the central bank's site": {
    rows: [
      ['3022025', 978, 'B', 'EUR', 6.0501, 6.052, 1.031, 1.0312],
      ['3022025', 220, 'A', 'USD', 5.8681, 5.8687, 1, 1],
      [day('2025-02-04'), 220, 'A', 'USD', 5.7914, 5.792, 1, 1],
    ],
    holds: ['2025-02-03 PTAX 5.8687', '2025-02-04 PTAX 5.792'],
  },
  "PTAX from the central bank's service": {
    rows: [
      ['cotacaoCompra', 'cotacaoVenda', 'dataHoraCotacao'],
      [5.867, 5.868, FEB_3],
    ],
    holds: ['2025-02-03 PTAX 5.868'],
  },
  'a series': {
    name: 'cdi',
    rows: [
      ['data', 'valor'],
      [FEB_3, 13.15],
    ],
    holds: ['2025-02-03 CDI 13.15'],
  },
  'a series headed by its number': {
    rows: [
      ['Data', '1178 - Selic, % a.a.'],
      [FEB_3, 13.15],
      ['Fonte', 'BCB'],
    ],
    holds: ['2025-02-03 SELIC 13.15'],
  },
  "ANBIMA's bond rates": {
    rows: [
      ['Titulo', 'Data Referencia', 'Data Vencimento', 'Tx. Indicativas'],
      ['NTN-B', 20250203, 20260815, 7.812],
    ],
    holds: ['2025-02-03 NTNB DAPQ26 7.812'],
  },
};

function text(rows, { delimiter, locale, isQuoted = false, ending = '\r\n' }) {
  const written = (cell) => {
    if (typeof cell === 'number') return locale === 'pt-BR' ? `${cell}`.replace('.', ',') : `${cell}`;
    if (cell.iso) return locale === 'pt-BR' ? cell.iso.split('-').reverse().join('/') : cell.iso;
    return cell.contracts?.toLocaleString(locale) ?? cell;
  };
  const field = (cell) => (isQuoted || cell.includes(delimiter) ? `"${cell}"` : cell);
  return rows.map((cells) => cells.map(written).map(field).join(delimiter) + ending).join('');
}

const serial = (iso) => (Date.parse(iso) - Date.parse('1899-12-30')) / 86_400_000;
const stored = (rows) =>
  rows.map((cells) => cells.map((cell) => (cell.iso ? ['date', serial(cell.iso)] : (cell.contracts ?? cell))));

const FORMS = {
  'semicolons and decimal commas': (rows) => text(rows, { delimiter: ';', locale: 'pt-BR' }),
  'semicolons and decimal points': (rows) => text(rows, { delimiter: ';', locale: 'en-US' }),
  'every cell quoted': (rows) => text(rows, { delimiter: ';', locale: 'pt-BR', isQuoted: true }),
  'commas and decimal points': (rows) => text(rows, { delimiter: ',', locale: 'en-US' }),
  'commas and quoted decimal commas': (rows) => text(rows, { delimiter: ',', locale: 'pt-BR' }),
  'bare carriage returns': (rows) => text(rows, { delimiter: ';', locale: 'pt-BR', ending: '\r' }),
  'tabs in UTF-16': (rows) => Buffer.from(`\ufeff${text(rows, { delimiter: '\t', locale: 'pt-BR' })}`, 'utf16le'),
  'a workbook': (rows) => workbook(stored(rows)),
  "a workbook's second sheet": (rows) => workbook([['Notes']], stored(rows)),
};

describe.each(Object.entries(DOWNLOADS))('%s', (_, download) => {
  const { rows, holds, name } = { name: 'download', ...download };
  it.each(Object.entries(FORMS))('%s', async (_, save) => {
    expect(await contentOf({ [`${name}.bin`]: save(rows) })).toEqual(holds);
  });
});
