import { type Contract, isQuotedInDollars, type PointValue } from './contract.js';
import type { ExpiryRule } from './expiry.js';

const worth = (amount: string, unit = 'BRL'): PointValue => ({ amount, unit });

const MONTHLY_RATE = { quotedAs: 'rate', expiry: 'first-trading-day', decimals: 3 } as const;
const DAILY_RATE = {
  ...MONTHLY_RATE,
  unitPrice: 'exponential',
  point: worth('1'),
  trades: 'window',
  offers: 'sampled-books',
} as const;
const COUPON = {
  ...MONTHLY_RATE,
  family: 'dollar-coupon',
  unitPrice: 'linear',
  point: worth('0.5', 'PTAX(t-1)'),
} as const;
// An FRA holds no position of its own; B3's settlement page values its change at R$0.50 a point.
const FRA = { ...MONTHLY_RATE, decimals: 2, point: worth('0.5'), trades: 'call', offers: 'best-orders' } as const;
const WINDOW = { trades: 'window', offers: 'sampled-books' } as const;
const CALL = { trades: 'call', offers: 'best-orders' } as const;
const UNRULED = { family: 'unruled', section: 'not held', decimals: 2, isOptional: true } as const;
const LATER_LISTING = {
  family: 'index-ratio',
  decimals: 2,
  finalPrice: 'supplied',
  isOptional: true,
  ...WINDOW,
} as const;
const AS_BIT = { ...LATER_LISTING, section: '§6.1' } as const;
const AS_SML = { ...LATER_LISTING, section: '§3.13' } as const;
const FOREIGN_RATE = {
  ...UNRULED,
  quotedAs: 'rate',
  unitPrice: 'linear',
  decimals: 3,
  puDecimals: 3,
  expiry: 'third-wednesday',
} as const;
const FUND = { ...UNRULED, expiry: 'stock', point: worth('1') } as const;
const CRITERIA = 'July 2017 criteria';

function dollarPair(code: string, iso: string, section: string, expiry: ExpiryRule, tick?: string): Contract {
  const inDollars = isQuotedInDollars(iso);
  const name = inDollars ? `USD per ${iso}` : `${iso} per USD`;
  const point = worth('10', inDollars ? 'USD' : iso);
  return {
    code,
    name,
    family: 'dollar-pair',
    section,
    decimals: 3,
    tick,
    expiry,
    point,
    currency: { iso, notional: 1000 },
  };
}

function realPair(
  code: string,
  section: string,
  underlying: string,
  notional: number,
  perPoint: string,
): Contract {
  const pair = DOLLAR_PAIRS.find((candidate) => candidate.code === underlying);
  if (!pair?.currency) throw new Error(`no dollar pair ${underlying}`);
  const { iso } = pair.currency;
  return {
    code,
    name: `BRL per ${iso}`,
    family: 'real-pair',
    section,
    decimals: 3,
    expiry: pair.expiry,
    point: worth(perPoint),
    underlying,
    currency: { iso, notional },
  };
}

// prettier-ignore
const DOLLAR_PAIRS: readonly Contract[] = [
  dollarPair('EUP', 'EUR', '§2.4.4', 'currency'),
  dollarPair('AUS', 'AUD', '§2.4.5', 'currency'),
  dollarPair('GBR', 'GBP', '§2.4.6', 'currency'),
  dollarPair('CNH', 'CNH', '§2.4.7', 'currency'),
  dollarPair('SWI', 'CHF', '§2.4.8', 'currency', '0.1'),
  dollarPair('CHL', 'CLP', '§2.4.9', 'first-trading-day', '0.1'),
  dollarPair('JAP', 'JPY', '§2.4.10', 'currency'),
  dollarPair('MEX', 'MXN', '§2.4.11', 'currency'),
  dollarPair('NOK', 'NOK', '§2.4.12', 'currency'),
  dollarPair('CAN', 'CAD', '§2.4.13', 'canadian-dollar'),
  dollarPair('RUB', 'RUB', '§2.4.14', 'first-trading-day'),
  dollarPair('SEK', 'SEK', '§2.4.15', 'currency'),
  dollarPair('TUQ', 'TRY', '§2.4.16', 'currency', '0.1'),
  dollarPair('AFS', 'ZAR', '§2.4.17', 'currency', '0.1'),
  dollarPair('NZL', 'NZD', '§2.4.18', 'currency', '0.1'),
  dollarPair('ARS', 'ARS', '§2.4', 'first-trading-day', '0.1'),
];

/** Today's terms, in the order of the output. src/rules/editions.ts has what was different before. */
// prettier-ignore
export const CONTRACTS: readonly Contract[] = [
  { code: 'DI1', name: 'One-day interbank rate', family: 'interbank-rate', section: '§1.1', ...DAILY_RATE },
  { code: 'FRC', name: 'Dollar coupon FRA', family: 'coupon-fra', section: '§1.3', ...FRA },
  { code: 'DDI', name: 'Dollar coupon', section: '§1.2', ...COUPON, underlying: 'DI1', fra: 'FRC' },
  { code: 'DOL', name: 'US dollar', family: 'dollar', section: '§2.1', decimals: 3, expiry: 'first-trading-day', point: worth('50'), roll: 'DR1' },
  { code: 'WDO', name: 'Mini US dollar', family: 'mirror', section: '§2.1', decimals: 3, expiry: 'first-trading-day', point: worth('10'), underlying: 'DOL' },
  { code: 'OC1', name: 'One-day repo rate', family: 'selic-rate', section: '§1.4', ...DAILY_RATE },
  { code: 'FRO', name: 'Repo dollar coupon FRA', family: 'selic-fra', section: '§1.6', ...FRA },
  { code: 'DCO', name: 'Repo dollar coupon', section: '§1.5', ...COUPON, underlying: 'OC1', fra: 'FRO' },
  { code: 'SCS', name: 'Currency swap', family: 'currency-swap', section: '§2.2', ...MONTHLY_RATE },
  { code: 'DAP', name: 'IPCA coupon', family: 'inflation-coupon', section: '§1.8', quotedAs: 'rate', decimals: 3, expiry: 'fifteenth', unitPrice: 'exponential', point: worth('0.00025', 'IPCA'), trades: 'call', offers: 'weighted-orders' },
  { code: 'IAP', name: 'IPCA', family: 'inflation-index', section: '§1.7', decimals: 2, expiry: 'fifteenth', point: worth('25') },

  ...DOLLAR_PAIRS,
  realPair('AUD', '§2.3.5', 'AUS', 1000, '60'),
  realPair('CAD', '§2.3.6', 'CAN', 1000, '60'),
  realPair('NZD', '§2.3.7', 'NZL', 1000, '75'),
  realPair('EUR', '§2.3.8', 'EUP', 1000, '50'),
  realPair('WEU', '§2.3.8', 'EUP', 1000, '10'),
  realPair('CHF', '§2.3.9', 'SWI', 1000, '50'),
  realPair('JPY', '§2.3.16', 'JAP', 100_000, '50'),
  realPair('GBP', '§2.3.11', 'GBR', 1000, '35'),
  realPair('TRY', '§2.3.12', 'TUQ', 1000, '75'),
  realPair('ARB', '§2.3.13', 'ARS', 1000, '150'),
  { ...realPair('CLP', '§2.3.14', 'CHL', 1_000_000, '25'), hasOwnFixing: true },
  realPair('MXN', '§2.3.15', 'MEX', 10_000, '75'),
  realPair('ZAR', '§2.3.17', 'AFS', 10_000, '35'),
  { code: 'CNY', name: 'BRL per CNY', family: 'yuan', section: '§2.3.10', decimals: 3, expiry: 'currency', point: worth('35'), currency: { iso: 'CNY', notional: 10_000 } },

  { code: 'IND', name: 'Ibovespa', family: 'ibovespa', section: '§3.1', decimals: 0, expiry: 'wednesday-nearest-15th', point: worth('1'), underlying: 'IBOV', roll: 'IR1' },
  { code: 'WIN', name: 'Mini Ibovespa', family: 'mirror', section: '§3.1', decimals: 0, expiry: 'wednesday-nearest-15th', point: worth('0.2'), underlying: 'IND' },
  { code: 'BRI', name: 'IBrX-50', family: 'ibrx', section: '§3.2', decimals: 0, expiry: 'first-trading-day', point: worth('10'), underlying: 'IBRX50' },
  { code: 'ISP', name: 'S&P 500', family: 'cross-listed', section: '§3.3', decimals: 2, tick: '0.25', expiry: 'new-york-third-friday', point: worth('50', 'USD'), ...WINDOW },
  { code: 'WSP', name: 'Micro S&P 500', family: 'mirror', section: '§3.3', decimals: 2, expiry: 'new-york-third-friday', point: worth('2.5', 'USD'), underlying: 'ISP' },
  { code: 'JSE', name: 'FTSE/JSE Top40', family: 'foreign-settlement', section: '§3.4', decimals: 0, expiry: 'johannesburg', point: worth('0.4') },
  { code: 'HSI', name: 'Hang Seng', family: 'foreign-settlement', section: '§3.5', decimals: 0, expiry: 'hong-kong', point: worth('0.65') },
  { code: 'MIX', name: 'MICEX', family: 'foreign-settlement', section: '§3.6', decimals: 0, expiry: 'fifteenth', point: worth('4.5') },
  { code: 'IMV', name: 'S&P Merval', family: 'cross-listed', section: '§3.7', decimals: 0, expiry: 'last-trading-day', point: worth('10', 'ARS'), roll: 'MV1', ...CALL },
  { code: 'INK', name: 'Nikkei 225', family: 'cross-listed', section: '§3.8', decimals: 0, expiry: 'second-friday', point: worth('50', 'JPY'), roll: 'NK1', ...CALL },
  { code: 'DAX', name: 'DAX', family: 'cross-listed', section: '§3.10', decimals: 0, expiry: 'third-friday', point: worth('5', 'EUR'), roll: 'DX1', ...CALL },
  { code: 'ESX', name: 'Euro Stoxx 50', family: 'cross-listed', section: '§3.11', decimals: 0, expiry: 'third-friday', point: worth('10', 'EUR'), roll: 'ES1', ...CALL },
  { code: 'XFI', name: 'IFIX', family: 'index-ratio', section: '§3.12', decimals: 2, tick: '0.1', expiry: 'third-friday', point: worth('10'), underlying: 'IFIX', trades: 'window', offers: 'best-orders', finalPrice: 'index-average' },
  { code: 'SML', name: 'Small Caps', family: 'index-ratio', section: '§3.13', decimals: 2, expiry: 'wednesday-nearest-15th', point: worth('10'), underlying: 'SMLL', ...WINDOW, finalPrice: 'index-average' },

  { code: 'BGI', name: 'Live cattle', family: 'cattle', section: '§4.1', decimals: 2, tick: '0.05', expiry: 'last-trading-day', point: worth('330'), roll: 'BR1', ...WINDOW },
  { code: 'ICF', name: 'Arabica coffee 4/5', family: 'arabica', section: '§4.2', decimals: 2, tick: '0.05', expiry: 'sixth-day-before-last', point: worth('100', 'USD'), roll: 'CR1', ...WINDOW },
  { code: 'ETH', name: 'Hydrous ethanol', family: 'ethanol', section: '§4.3', decimals: 2, tick: '0.5', expiry: 'last-trading-day', point: worth('30'), ...WINDOW },
  { code: 'CCM', name: 'Corn', family: 'key-maturity', section: '§4.4', decimals: 2, expiry: 'fifteenth', point: worth('450'), ...WINDOW },
  // §4.5 prints the factor 0.0220462, which fits no published price; the 2017 criteria's 0.6 / 27.216 does.
  { code: 'SJC', name: 'CME mini soybeans', family: 'foreign-settlement', section: '§4.5', decimals: 4, expiry: 'second-day-before-month', point: worth('450', 'USD'), conversion: ['0.6', '27.216'], offers: 'sampled-books' },
  { code: 'SOY', name: 'Soybeans FOB Santos', family: 'soy-fob', section: '§4.6', decimals: 2, expiry: 'sixteenth-of-previous-month', point: worth('34', 'PTAX'), ...WINDOW },
  { code: 'CNL', name: 'Conilon coffee', family: 'key-maturity', section: '§4.7', decimals: 2, expiry: 'sixth-day-before-last', point: worth('100'), ...WINDOW },
  { code: 'T10', name: '10-year US Treasury note', family: 'treasury', section: '§5.1', decimals: 4, expiry: 'treasury', point: worth('1000', 'PTAX') },
  { code: 'BIT', name: 'Bitcoin', family: 'index-ratio', section: '§6.1', decimals: 2, expiry: 'last-friday', point: worth('0.01'), underlying: 'BITCOIN', ...WINDOW, finalPrice: 'dollar-reference' },

  { code: 'KFE', name: 'Arabica coffee 6/7', family: 'arabica', section: CRITERIA, decimals: 2, tick: '0.05', expiry: 'sixth-day-before-last', point: worth('100', 'USD'), ...WINDOW },
  { code: 'ACF', name: 'Crystal sugar', family: 'sugar', section: CRITERIA, decimals: 2, expiry: 'fifteenth', point: worth('508'), ...CALL },
  { code: 'WTI', name: 'Mini crude oil', family: 'foreign-settlement', section: CRITERIA, decimals: 2, expiry: 'fourth-day-before-previous-25th', point: worth('100', 'USD') },
  { code: 'SFI', name: 'Cash-settled soybeans', family: 'call-priced', section: CRITERIA, decimals: 2, expiry: 'second-day-before-month', point: worth('450', 'USD'), ...CALL },
  { code: 'ETN', name: 'Anhydrous ethanol', family: 'call-priced', section: CRITERIA, decimals: 2, expiry: 'last-trading-day-of-previous-month', point: worth('30'), ...CALL },
  { code: 'CTM', name: 'Corn basis, Triângulo Mineiro', family: 'call-priced', section: CRITERIA, decimals: 2, expiry: 'fifteenth', point: worth('450'), ...CALL },
  { code: 'COP', name: 'Corn basis, Cascavel', family: 'call-priced', section: CRITERIA, decimals: 2, expiry: 'fifteenth', point: worth('450'), ...CALL },
  { code: 'CRV', name: 'Corn basis, Rio Verde', family: 'call-priced', section: CRITERIA, decimals: 2, expiry: 'fifteenth', point: worth('450'), ...CALL },

  // Listed since version 50 of the manual. These terms are read from B3's expiries and its daily bulletin.
  { code: 'GLD', name: 'Gold in dollars', ...AS_BIT, tick: '0.25', expiry: 'third-last-trading-day', point: worth('1', 'PTAX') },
  { code: 'ETR', name: 'Ether', ...AS_BIT, expiry: 'last-friday', point: worth('0.25', 'USD') },
  { code: 'SOL', name: 'Solana', ...AS_BIT, decimals: 3, expiry: 'last-friday', point: worth('5', 'USD') },
  { code: 'MBR', name: 'Ibovespa B3 BR+', ...AS_SML, underlying: 'IBBR', finalPrice: 'index-average', expiry: 'third-friday', point: worth('10') },
  { code: 'VIX', name: "Ibovespa's volatility", ...AS_SML, underlying: 'VXBR', expiry: 'volatility', point: worth('100') },
  { code: 'SFR', name: 'SOFR', ...FOREIGN_RATE, carriedBy: 'SOFR', point: worth('0.2', 'USD') },
  { code: 'EST', name: '€STR', ...FOREIGN_RATE, carriedBy: 'ESTR', point: worth('0.2', 'EUR(t-1)') },
  { code: 'TIE', name: 'Funding TIIE', ...FOREIGN_RATE, carriedBy: 'TIIE', point: worth('3', 'MXN(t-1)') },
  { code: 'BOVAE', name: 'BOVA11 fund', ...FUND, underlying: 'BOVA11' },
  { code: 'BOVVE', name: 'BOVV11 fund', ...FUND, underlying: 'BOVV11' },
  { code: 'HASHE', name: 'HASH11 fund', ...FUND, underlying: 'HASH11' },
];

/** Stock futures are too many, and change too often, to list: their code says what they are. */
export function stockFuture(code: string, share: string): Contract {
  return {
    code,
    name: `${share} future`,
    family: 'stock',
    section: '§3.9',
    decimals: 2,
    expiry: 'stock',
    point: worth('1'),
    underlying: share,
  };
}
