// What B3's codes of indicators stand for. Indic.txt writes a group and a code (`RT`, `DOL-T1`); the newer files run
// the two together without the hyphens (`RTDOLT1`), and that is how they are written here.
import type { Decimal } from '../../base/decimal.js';
import { type IsoDate, monthOf } from '../../calendar/date.js';
import type { Indicator } from '../../day/indicators.js';
import { tickerOf } from '../../instruments/ticker.js';

/** The files in which a code's figures were checked against B3's prices, or are documented by B3. */
export type IndicatorFile = 'indic' | 'table';

interface Meaning {
  readonly name: string;
  readonly key?: (date: IsoDate) => string;
  readonly confirmedIn: readonly IndicatorFile[];
  /** The first date on which it has this meaning. */
  readonly since?: IsoDate;
}

const everywhere = (name: string): Meaning => ({ name, confirmedIn: ['indic', 'table'] });
const inIndic = (name: string): Meaning => ({ name, confirmedIn: ['indic'] });

/** B3 publishes these every day. Pricing asks for one only on the day that the month's maturity expires. */
const finalPriceOf = (code: string): Meaning => ({
  name: 'FINAL_SETTLEMENT',
  key: (date) => tickerOf(code, monthOf(date)),
  confirmedIn: [],
});

const MEANINGS: ReadonlyMap<string, Meaning> = new Map(
  Object.entries({
    RTDOLT1: everywhere('PTAX'),
    RTDOLCL: everywhere('USD_CLEAN'),
    RTDOLD1: everywhere('USD_B3'),
    RTDI1: inIndic('CDI'),
    RTSEL: inIndic('SELIC'),
    RTPRTIPCA: inIndic('IPCA_PRORATA'),
    RTIDI09: inIndic('IDI'),
    RTITC12: inIndic('ITC'),
    RTIBVPF: { ...inIndic('CLOSE'), key: () => 'IBOV' },
    RTIBXPF: { ...inIndic('CLOSE'), key: () => 'IBRX50' },

    // The WM/Reuters closing rates. The peso's (RTDCLW1) is left out, as today's manual takes it from Chile's central bank.
    RTDAUW1: inIndic('FIXING_AUD'),
    RTDCAW1: inIndic('FIXING_CAD'),
    RTDCHW1: inIndic('FIXING_CHF'),
    RTDCNW1: inIndic('FIXING_CNY'),
    RTDGBW1: inIndic('FIXING_GBP'),
    RTDMXW1: inIndic('FIXING_MXN'),
    RTDNZW1: inIndic('FIXING_NZD'),
    RTDTRW1: inIndic('FIXING_TRY'),
    RTDZAW1: inIndic('FIXING_ZAR'),
    RTYDOW1: inIndic('FIXING_JPY'),
    // The euro expired on another rate, RTEDOB1, which B3 still published in 2017. The date of the change is not known.
    RTEDOW1: { name: 'FIXING_EUR', confirmedIn: [], since: '2018-01-01' },

    RTIBVPL: finalPriceOf('IND'),
    RTIBXPL: finalPriceOf('BRI'),
    BGILIQ: finalPriceOf('BGI'),
    IABOIDIMDR$: finalPriceOf('BGI'),
    CNILIQ: finalPriceOf('CCM'),
    ALPPHLIQ: finalPriceOf('ETH'),
    'IAETHMDR$/M3': finalPriceOf('ETH'),
  }),
);

/** A settlement abroad: the foreign contract, its month letter and the year's last digit, as in `KCH7 - Ajuste`. */
const FOREIGN_CODE = /^(KC|YK|SSL)([FGHJKMNQUVXZ])(\d)AJUSTE$/;
const FOREIGN_CONTRACTS: Readonly<Record<string, string>> = { KC: 'ICF', YK: 'SJC', SSL: 'SOY' };

function foreignSettlement(symbol: string): Meaning | undefined {
  const [, foreign = '', letter, digit] = FOREIGN_CODE.exec(symbol) ?? [];
  const contract = FOREIGN_CONTRACTS[foreign];
  if (!contract) return undefined;
  const key = (date: IsoDate): string => {
    // The first year that ends in that digit, from last year on.
    const from = Number(date.slice(0, 4)) - 1;
    const year = from + ((Number(digit) - (from % 10) + 10) % 10);
    return `${contract}${letter}${`${year}`.slice(2)}`;
  };
  return { name: 'FOREIGN_SETTLEMENT', key, confirmedIn: [] };
}

/** Makes the indicator of one date, or nothing if the figure is not to be used. */
type IndicatorMaker = (date: IsoDate, value: Decimal) => Indicator | undefined;

/** Nothing for a code that no price needs. */
export function indicatorOfCode(code: string, file: IndicatorFile): IndicatorMaker | undefined {
  const symbol = code.toUpperCase().replace(/[\s-]/g, '');
  const meaning = MEANINGS.get(symbol) ?? foreignSettlement(symbol);
  if (!meaning) return undefined;
  const { name, key, confirmedIn, since = '' } = meaning;
  return (date, value) => {
    // Zero stands for a figure that is not out yet.
    if (value.isZero() || date < since) return undefined;
    return {
      name,
      key: key?.(date) ?? '',
      date,
      value,
      ...(!confirmedIn.includes(file) && { unconfirmed: code }),
    };
  };
}
