import type { Day } from '../day/day.js';
import { readIndicators } from '../inputs/day/indicators.js';
import { readInstruments } from '../inputs/day/instruments.js';
import { INPUT_NAMES, type InputName } from '../inputs/day/names.js';
import { readPrior } from '../inputs/day/prior.js';
import { readTape } from '../inputs/day/tape.js';
import type { Source } from '../inputs/files/source.js';
import { readAccepted } from '../inputs/layouts/accepted.js';
import { readBooks } from '../inputs/layouts/books.js';
import { readClosures } from '../inputs/layouts/closures.js';
import { readEvents } from '../inputs/layouts/events.js';
import { readExclusions } from '../inputs/layouts/exclusions.js';
import { readGiven } from '../inputs/layouts/given.js';
import { readIndexValues } from '../inputs/layouts/index-values.js';
import { readInformants } from '../inputs/layouts/informants.js';
import { readOrders } from '../inputs/layouts/orders.js';
import { readOverrides } from '../inputs/layouts/overrides.js';
import { readPositions } from '../inputs/layouts/positions.js';
import type { Cells } from './kept-cells.js';
import { keptBooks, keptTrades } from './kept-market.js';
import * as kept from './kept-tables.js';

interface Input {
  readonly about: string;
  /** The columns that tell its own layout under any file name, in each form that it has. */
  readonly headers?: readonly string[];
  readonly read: (sources: readonly Source[], ...context: never[]) => Promise<unknown>;
  /** What a run keeps of it, in that layout: rows, or the text of a long file. */
  readonly kept: (day: Day) => Cells[] | string | Buffer | undefined;
}

// prettier-ignore
export const INPUTS = {
  trades: { about: "the day's trades, ours or B3's trade-by-trade file", headers: ['ticker time price quantity'], read: readTape, kept: keptTrades },
  books: { about: 'snapshots of the order books', headers: ['ticker time side price quantity', 'ticker time bid bid_quantity ask ask_quantity'], read: readBooks, kept: keptBooks },
  orders: { about: 'orders standing at the end of the call or window', headers: ['ticker side price quantity modified'], read: readOrders, kept: kept.orders },
  prior: { about: "the previous trading day's settlements", headers: ['ticker settlement|pu'], read: readPrior, kept: kept.prior },
  indicators: { about: 'PTAX, CDI, Selic, closes, forwards and other outside figures', headers: ['date name value'], read: readIndicators, kept: kept.indicators },
  instruments: { about: 'the open maturities', read: readInstruments, kept: kept.instruments },
  given: { about: 'market prices observed elsewhere', read: readGiven, kept: kept.given },
  overrides: { about: 'arbitrated prices, with reason and author', headers: ['ticker settlement reason author'], read: readOverrides, kept: kept.overrides },
  exclusions: { about: 'trades that are not to count, with reason and author', headers: ['ticker id reason author'], read: readExclusions, kept: kept.exclusions },
  finals: { about: "B3's prices of the day itself, for a maturity that expires and lacks its final price", read: readPrior, kept: kept.finals },
  closures: { about: 'extra closures and openings of the calendars', read: readClosures, kept: kept.closures },
  informants: { about: "the informants' casados for DAP", read: readInformants, kept: kept.informants },
  index_values: { about: '30-second index values, for an expiry day', headers: ['index time value'], read: readIndexValues, kept: kept.indexValues },
  events: { about: 'corporate events of the stock futures', read: readEvents, kept: kept.events },
  positions: { about: 'SCS positions to adjust', read: readPositions, kept: kept.positions },
  accepted: { about: 'standing warnings, by code and contract, to be logged as info', read: readAccepted, kept: kept.accepted },
} as const satisfies Record<InputName, Input>;

/** What a file is for in a day. */
export type Role = InputName | 'annex' | 'layouts';
export const ROLES: readonly Role[] = [...INPUT_NAMES, 'annex', 'layouts'];

export function tellingHeaders(name: InputName): readonly string[] {
  const input: Input = INPUTS[name];
  return input.headers ?? [];
}
