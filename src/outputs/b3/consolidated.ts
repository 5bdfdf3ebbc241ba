// B3's TradeInformationConsolidatedFile: ASCII, line feeds, semicolons and decimal commas, in order of ticker.
//
//   Status do Arquivo: Final
//   RptDt;TckrSymb;ISIN;SgmtNm;MinPric;MaxPric;TradAvrgPric;LastPric;OscnPctg;AdjstdQt;AdjstdQtTax;RefPric;…
//   2025-05-28;DI1F27;;FINANCIAL;;;;;;81234,56;14,05;;;;
import { compareText } from '../../base/collections.js';
import type { Contract, Maturity } from '../../instruments/contract.js';
import { CONTRACTS } from '../../instruments/table.js';
import { maturityCode, shareOf } from '../../instruments/ticker.js';
import { type B3Export, isSwap } from './quotes.js';

// prettier-ignore
const COLUMNS = [
  'RptDt', 'TckrSymb', 'ISIN', 'SgmtNm', 'MinPric', 'MaxPric', 'TradAvrgPric', 'LastPric', 'OscnPctg', 'AdjstdQt',
  'AdjstdQtTax', 'RefPric', 'TradQty', 'FinInstrmQty', 'NtlFinVol',
] as const;
type Row = Partial<Record<(typeof COLUMNS)[number], string>>;

const FARM = 'BGI ICF KFE CNL CCM CTM COP CRV ETH ETN ACF SJC SOY SFI'.split(' ');

/** Not known for a contract that an annex added. */
function segment({ code }: Contract): string | undefined {
  if (FARM.includes(code)) return 'AGRIBUSINESS';
  return shareOf(code) || CONTRACTS.some((listed) => listed.code === code) ? 'FINANCIAL' : undefined;
}

/** B3 names a swap by its month, one digit of its year and its day of expiry: our SCSH25 is SCSH505. */
function symbol(maturity: Maturity): string {
  const { ticker, contract, month, expiry } = maturity;
  if (!isSwap(maturity)) return ticker;
  return contract.code + maturityCode(month).charAt(0) + month.charAt(3) + expiry.slice(8);
}

export function consolidatedFile({ date, mark, quotes }: B3Export): string {
  const rows = quotes.map(({ maturity, price, rate }) => ({
    RptDt: date,
    TckrSymb: symbol(maturity),
    SgmtNm: segment(maturity.contract),
    AdjstdQt: price?.replace('.', ','),
    AdjstdQtTax: rate?.replace('.', ','),
  }));
  const lines = rows
    .sort((a, b) => compareText(a.TckrSymb, b.TckrSymb))
    .map((row: Row) => COLUMNS.map((column) => row[column] ?? '').join(';'));
  // Readers skip exactly one line, so the mark shares it with the status.
  return [`Status do Arquivo: Final (${mark})`, COLUMNS.join(';'), ...lines, ''].join('\n');
}
