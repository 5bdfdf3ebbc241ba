/** What the program knows of a family of contracts, apart from its sequence of procedures in pricing/contracts. */
export interface Family {
  /** Whose trades are read from the opening, as P5 E2 does, and not only at the close. */
  readonly readsWholeDay?: 'maturities' | 'rolls';
  /** Its front maturity alone is priced by its own window. `dollar` is the window that §2.1.1 fixes, for its roll too. */
  readonly frontWindow?: 'dollar' | 'annex';
  /** Its roll has a call of its own, which sets a price. */
  readonly hasRollCall?: boolean;
  /** Its books are read at every change, and not once a second. */
  readonly readsEveryBook?: boolean;
  /** The day's move beyond which a price is worth a look. `none` repeats or annualises a move that is checked. */
  readonly usualMove?: 'currency' | 'none';
  /** What a plausible quote looks like, where that is not a positive price of yesterday's scale or an ordinary rate. */
  readonly range?: 'overnight-rate' | 'coupon' | 'basis' | 'share' | 'reais-per-thousand' | 'per-thousand';
  /** How far a settlement may lie from the day's trades: a coupon annualises this percent of news in its index. */
  readonly indexMove?: number;
  /** It may move by a tenth on any day. */
  readonly isVolatile?: boolean;
  /** A forward rate agreement, which holds no position of its own and closes when it becomes the short leg. */
  readonly isFra?: boolean;
  /** What its PU is carried net of. */
  readonly indexedTo?: 'dollar' | 'inflation';
  /** The overnight rate that it compounds, whose curve it is. */
  readonly overnight?: 'CDI' | 'SELIC';
  /** Its maturities follow a key within harvest blocks. With `named-keys` the annex may choose the key (§4.1). */
  readonly blocks?: 'named-keys' | 'by-open-interest';
  /** Its sequence leans on no particular other contract, so an annex may lend it to a new one. */
  readonly isLendable?: boolean;
  /** It repeats its underlying contract's price. */
  readonly isMirror?: boolean;
  /** No pricing rule is held, so it is settled only from a desk's own price. */
  readonly isUnruled?: boolean;
}

// prettier-ignore
const FAMILIES = {
  'interbank-rate': { readsWholeDay: 'maturities', range: 'overnight-rate', overnight: 'CDI', isLendable: true },
  'selic-rate': { readsWholeDay: 'maturities', range: 'overnight-rate', overnight: 'SELIC' },
  'coupon-fra': { readsWholeDay: 'maturities', isFra: true },
  'selic-fra': { readsWholeDay: 'maturities', isFra: true },
  'dollar-coupon': { usualMove: 'none', range: 'coupon', indexMove: 3, indexedTo: 'dollar' },
  'currency-swap': { usualMove: 'none', range: 'coupon', indexMove: 3 },
  'inflation-coupon': { indexMove: 0.25, indexedTo: 'inflation' },
  'inflation-index': {},
  dollar: { frontWindow: 'dollar', usualMove: 'currency', range: 'reais-per-thousand' },
  mirror: { usualMove: 'none', isLendable: true, isMirror: true },
  'dollar-pair': { usualMove: 'currency', range: 'per-thousand' },
  'real-pair': { usualMove: 'currency' },
  yuan: { usualMove: 'currency' },
  ibovespa: { frontWindow: 'annex', hasRollCall: true },
  ibrx: {},
  'cross-listed': { hasRollCall: true, isLendable: true },
  'foreign-settlement': { isLendable: true },
  stock: { range: 'share', isVolatile: true, isLendable: true },
  'index-ratio': { isVolatile: true, isLendable: true },
  cattle: { readsWholeDay: 'rolls', blocks: 'named-keys' },
  arabica: { readsWholeDay: 'rolls' },
  ethanol: { isLendable: true },
  'key-maturity': { blocks: 'by-open-interest', isLendable: true },
  'soy-fob': {},
  sugar: { readsWholeDay: 'maturities', readsEveryBook: true },
  'call-priced': { range: 'basis', isLendable: true },
  treasury: { isLendable: true },
  unruled: { isVolatile: true, isUnruled: true },
} as const satisfies Record<string, Family>;

export type FamilyName = keyof typeof FAMILIES;

export function familyOf({ family }: { readonly family: FamilyName }): Family {
  return FAMILIES[family];
}
