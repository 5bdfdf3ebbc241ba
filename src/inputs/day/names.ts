/** A day's inputs. Each name starts its file's name and is its flag. */
export const INPUTS = {
  trades: "the day's trades, ours or B3's trade-by-trade file",
  books: 'snapshots of the order books',
  orders: 'orders standing at the end of the call or window',
  prior: "the previous trading day's settlements",
  indicators: 'PTAX, CDI, Selic, closes, forwards and other outside figures',
  instruments: 'the open maturities',
  given: 'market prices observed elsewhere',
  overrides: 'arbitrated prices, with reason and author',
  closures: 'extra closures and openings of the calendars',
  informants: "the informants' casados for DAP",
  index_values: '30-second index values, for an expiry day',
  events: 'corporate events of the stock futures',
  positions: 'SCS positions to adjust',
  accepted: 'standing warnings, by code and contract, to be logged as info',
} as const;

export type InputName = keyof typeof INPUTS;
export const INPUT_NAMES = Object.keys(INPUTS) as InputName[];

/** Files that replace a day folder's own. */
export type InputPaths = { readonly [name in InputName]?: readonly string[] };
