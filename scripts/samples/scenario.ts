/** Four consecutive trading days: an ordinary one, the dollar's two roll days, and its expiry. */
export const DAYS = ['2025-05-28', '2025-05-29', '2025-05-30', '2025-06-02'];

/**
 * What each maturity does on each day, one letter a day:
 *   T enough trades in the close    t too few        e trades earlier in the day only
 *   O valid offers on both sides    b a lone valid bid above the market
 *   G a given price    X an override    . nothing    - not listed
 */
export type Script = Record<string, string>;

export interface Market {
  /** The first maturity's price, and what each year to expiry adds to it. */
  readonly level: number;
  readonly slope: number;
  /** The step of its quotes. */
  readonly step: number;
  readonly script: Script;
}

const quiet = (maturities: string): Script => Object.fromEntries(maturities.split(' ').map((each) => [each, '....']));

// prettier-ignore
export const MARKETS: Record<string, Market> = {
  DI1: { level: 14.7, slope: -0.12, step: 0.005, script: {
    M25: 'TT..', N25: 'TTTT', Q25: 'TTTT', U25: 'OTTO', V25: 'TTTT', F26: 'TTTT', J26: '.O.T', N26: 'TTTT', V26: '-.T.',
    F27: 'TTTT', F28: 'TOTT', F29: 'TTXT', F30: 't.b.', F31: 'TTGT', F33: 'b..O', F35: '....', F36: '--..',
  } },
  FRC: { level: 5.6, slope: -0.15, step: 0.01, script: { N25: '.---', Q25: 'tTTT', U25: '.TOT', V25: 'e.TT', F26: 'TTTT', F27: 'OT.O', F28: '..T.' } },
  DDI: { level: 5.6, slope: 0, step: 0.01, script: quiet('M25 N25 Q25 U25 V25 F26 F27 F28') },
  DOL: { level: 5660, slope: 480, step: 0.5, script: { M25: 'TTT.', N25: '..TT', ...quiet('Q25 U25 V25 X25 F26') } },
  WDO: { level: 5660, slope: 480, step: 0.5, script: quiet('M25 N25 Q25') },
  OC1: { level: 14.8, slope: -0.12, step: 0.005, script: quiet('M25 N25 Q25 F26 F27') },
  FRO: { level: 5.7, slope: -0.15, step: 0.01, script: { N25: '.---', ...quiet('Q25 F26 F27') } },
  DCO: { level: 5.7, slope: 0, step: 0.01, script: quiet('M25 N25 Q25 F26 F27') },
  SCS: { level: 5.7, slope: 0, step: 0.01, script: quiet('V25 F26') },
  DAP: { level: 8.6, slope: -0.25, step: 0.005, script: { Q26: 'TTTT', K27: 'O.T.', Q28: '.T.O', K29: '.b..', Q30: 'TTTT' } },
  IAP: { level: 7650, slope: 350, step: 0.01, script: quiet('F27') },
  EUP: { level: 1130, slope: 25, step: 0.1, script: quiet('M25 N25 U25') },
  JAP: { level: 144_500, slope: -5500, step: 10, script: quiet('M25 N25 U25') },
  EUR: { level: 6400, slope: 700, step: 0.1, script: quiet('M25 N25 U25') },
  JPY: { level: 3920, slope: 480, step: 0.1, script: quiet('M25 N25 U25') },
  CNY: { level: 7870, slope: 850, step: 0.1, script: quiet('N25 Q25') },
  IND: { level: 139_000, slope: 17_000, step: 5, script: { M25: 'TTTT', ...quiet('Q25 V25 Z25') } },
  WIN: { level: 139_000, slope: 17_000, step: 5, script: quiet('M25 Q25') },
  BRI: { level: 23_300, slope: 3100, step: 1, script: quiet('M25 Q25') },
  ISP: { level: 5900, slope: 210, step: 0.25, script: { M25: 'TTOT', U25: '.T..' } },
  WSP: { level: 5900, slope: 210, step: 0.25, script: quiet('M25') },
  DAX: { level: 24_000, slope: 560, step: 1, script: { M25: 'TO.T', U25: '....' } },
  HSI: { level: 23_300, slope: 200, step: 1, script: quiet('M25') },
  XFI: { level: 3440, slope: 400, step: 0.1, script: { M25: 'T.O.', Q25: '....' } },
  SML: { level: 2230, slope: 290, step: 0.1, script: { M25: 'TT.T', Q25: '-...', V25: '..O.', Z25: '--..' } },
  BGI: { level: 305, slope: 70, step: 0.05, script: { K25: 'TT.-', M25: 'TTTT', N25: '.T..', Q25: 'OO.b', V25: 'TTTT', X25: '-...' } },
  ICF: { level: 430, slope: -30, step: 0.05, script: { U25: 'TTTT', Z25: '.O..' } },
  ETH: { level: 2650, slope: 300, step: 0.5, script: { M25: 'T.O.', N25: '..T.', Q25: '--..' } },
  CCM: { level: 63, slope: 11, step: 0.01, script: { N25: 'TT.T', U25: 'TO.T', X25: '....', F26: '.T..', H26: '-...', K26: '....', N26: '---.' } },
  SJC: { level: 23.2, slope: 0.3, step: 0.0025, script: quiet('N25 U25') },
  SOY: { level: 405, slope: 25, step: 0.1, script: { N25: 'T..T', Q25: '....' } },
  CNL: { level: 1420, slope: -80, step: 0.01, script: { N25: 'T.T.', U25: '....' } },
  T10: { level: 110.25, slope: 0.2, step: 0.0625, script: { M25: '...-', U25: '....' } },
  BIT: { level: 612_000, slope: 90_000, step: 20, script: { K25: 'TT.-', M25: 'TOTT' } },
  ACF: { level: 133, slope: 6, step: 0.01, script: { U25: 'Te.O' } },
  SFI: { level: 23.9, slope: 0.3, step: 0.01, script: { U25: 'TOTX' } },
  PETRP: { level: 31.6, slope: 4.4, step: 0.01, script: quiet('M25 N25') },
};

/** Rolls that trade, as [day, ticker, price]. */
export const ROLLS: readonly (readonly [number, string, number])[] = [
  [0, 'IR1M25Q25', 2950],
  [0, 'BR1M25N25', 6.1],
  [1, 'DR1M25N25', 38.4],
  [2, 'CR1U25Z25', -7.5],
  [3, 'IR1M25Q25', 2935],
];

const period = (start: string, end: string) => ({ start: `${start}:00`, end: `${end}:00` });
const windowed = (start: string, end: string, spread: string) => ({ window: period(start, end), min_books: 30, groups: [{ min_quantity: 10, max_spread: spread }] });
const called = (start: string, end: string, spread: string) => ({ call: period(start, end), groups: [{ min_quantity: 10, max_spread: spread }] });

export interface Entry {
  readonly window?: { start: string; end: string };
  readonly call?: { start: string; end: string };
  readonly groups?: readonly { through?: string; min_quantity: number; min_trades?: number; max_spread: string }[];
  readonly [other: string]: unknown;
}

export const ANNEX: Record<string, Entry> = {
  DI1: {
    window: period('16:10', '16:20'),
    min_books: 300,
    max_move: '50bp',
    groups: [{ through: '2025-12', min_quantity: 400, min_trades: 2, max_spread: '6bp' }, { min_quantity: 40, max_spread: '10bp' }],
  },
  FRC: called('16:00', '16:05', '10bp'),
  DOL: { window: period('15:50', '16:00'), max_move: '4%' },
  DAP: { ...called('16:40', '16:45', '10bp'), min_informants: 2 },
  IND: { window: period('17:00', '17:15') },
  IR1: called('17:10', '17:15', '50'),
  BRI: { settlement_window: period('16:25', '16:55') },
  ISP: windowed('17:00', '17:15', '0.2%'),
  DAX: called('17:10', '17:15', '0.5%'),
  DX1: called('17:10', '17:15', '50'),
  XFI: windowed('16:45', '16:55', '1%'),
  SML: windowed('16:45', '16:55', '1%'),
  BGI: {
    ...windowed('16:10', '16:20', '1.5%'),
    blocks: [{ maturities: 'F G H J K M' }, { maturities: 'N Q U V X Z', key: 'V' }],
    seasonality: { V: '1.040', X: '1.055' },
  },
  ICF: windowed('14:25', '14:35', '2%'),
  ETH: windowed('15:40', '16:00', '50'),
  CCM: { ...windowed('16:10', '16:20', '2%'), blocks: [{ maturities: 'F H K' }, { maturities: 'N U X' }] },
  SOY: windowed('15:10', '15:20', '2%'),
  CNL: { ...windowed('14:25', '14:35', '2%'), blocks: [{ maturities: 'K N U X' }] },
  BIT: windowed('17:50', '18:00', '1%'),
  ACF: { window: period('13:40', '14:00'), ...called('14:00', '14:05', '3%') },
  SFI: called('15:15', '15:20', 'none'),
};
