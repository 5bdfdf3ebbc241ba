import { futuresTunnels } from '../../src/index.js';
import { DAY } from '../support/examples.js';
import { fileWith } from '../support/harness.js';

const BANDS =
  'contract,form,bid_low,bid_high,ask_low,ask_high,auction_low,auction_high,pivots,max_quantity,update_seconds,update_percent,pivot_days,direct_without_auction,daily_limit';
/** The bands of circular 003/2011's example. */
export const NARROW = 'additive,-1.50,0.50,-0.50,1.50,-0.20,0.20';
const optional = (header, rows) => rows && fileWith(`${header} | ${rows}`);

/** `events` are quotes and orders alone; `script` has the event column. */
export const listing = ({ prior, bands, quotes, events, script, date = DAY, seed }) =>
  futuresTunnels({
    date,
    seed,
    prior: fileWith(`ticker,settlement | ${prior}`),
    bands: optional(BANDS, bands),
    quotes: optional('ticker,last,bid,ask,arbitrated', quotes),
    events:
      optional('time,ticker,side,price,quantity,last,bid,ask', events) ??
      optional('time,ticker,event,id,side,price,quantity,last,bid,ask,bid_low,bid_high', script),
  });

export const tunnels = async (files) => (await listing(files)).rows;
export const centres = async (files) => (await tunnels(files)).map(({ centre }) => centre);
export const limits = ({ bid_low, bid_high, ask_low, ask_high, auction_low, auction_high }) =>
  [bid_low, bid_high, ask_low, ask_high, auction_low, auction_high].join(' ');
