// A stored run's rows, in the terms that B3's files use.
import { Decimal, exactly } from '../../base/decimal.js';
import { rateOfUnitPrice } from '../../curves/unit-price.js';
import type { Catalogue } from '../../day/catalogue.js';
import type { Maturity } from '../../instruments/contract.js';
import type { SettlementRow } from '../settlements.js';

/** Figures have a decimal point and no trailing zeros. One that is not known is undefined. */
export interface B3Quote {
  readonly maturity: Maturity;
  /** `AdjstdQt`: the price, or the PU of a rate. */
  readonly price?: string;
  /** `AdjstdQtTax` */
  readonly rate?: string;
  /** `PrvsAdjstdQt`: yesterday's price as today's adjustment sees it. A PU has been carried by a day. */
  readonly previousPrice?: string;
  /** `PrvsAdjstdQtTax`. Where there is a PU it is the rate of the carried PU, and not yesterday's rate. */
  readonly previousRate?: string;
}

export interface B3Export {
  readonly date: string;
  /** When the run was stored, as an ISO instant. */
  readonly created: string;
  /** The sentence that says that the file is ours. */
  readonly mark: string;
  readonly quotes: readonly B3Quote[];
}

const figure = (value: string | Decimal): string | undefined =>
  value === '' ? undefined : exactly(new Decimal(value));

export function b3Quote(row: SettlementRow, catalogue: Catalogue): B3Quote {
  const maturity = catalogue.find(row.ticker);
  if (!maturity) throw new Error(`the run's own inputs do not know ${row.ticker}`);
  const { quotedAs, unitPrice } = maturity.contract;
  const previousPrice = figure(row.previous_carried);
  if (quotedAs !== 'rate') return { maturity, price: figure(row.settlement), previousPrice };
  if (!unitPrice) return { maturity, rate: figure(row.settlement), previousRate: figure(row.previous) };
  // On the day of expiry no rate gives the carried PU.
  const hasRate = previousPrice !== undefined && maturity.businessDays > 0;
  return {
    maturity,
    price: figure(row.pu),
    rate: figure(row.settlement),
    previousPrice,
    previousRate: hasRate ? figure(rateOfUnitPrice(maturity, new Decimal(previousPrice))) : undefined,
  };
}

/** The currency swap is quoted as a rate, but has neither a PU nor a value for a point. */
export function isSwap({ contract }: Maturity): boolean {
  return contract.quotedAs === 'rate' && !contract.unitPrice && !contract.point;
}
