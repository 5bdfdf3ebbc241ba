import { unique } from '../../base/collections.js';
import { type Findings, refuse } from '../../base/problems.js';
import { formatTime } from '../../calendar/time.js';
import { type TickerTrades, Tape } from '../../day/tape.js';
import { type ListedTrade, NO_ID, TradeList } from '../../day/trade-list.js';
import { asOneTrade, likenessOf } from './repeats.js';

/** One file's trades, each once. */
export interface Download {
  readonly file: string;
  readonly tape: Tape;
  /** B3's trade numbers hold for the whole day. A user's ids may start again in each file. */
  readonly isNumberedByB3: boolean;
}

/** What one file has of one ticker. */
interface Share extends Download {
  readonly trades: readonly ListedTrade[];
  readonly cancelled: TickerTrades['cancelled'];
}

interface Found {
  readonly trade: ListedTrade;
  readonly share: Share;
}

interface Numbering {
  readonly byId: Map<number, Found>;
  /** Some trade is in two files under one id. */
  hasTwins: boolean;
  /** An id that means one trade here, and another in some other file. */
  clash?: Found & { readonly other: Share };
}

function numberingOf(shares: readonly Share[]): Numbering {
  const numbering: Numbering = { byId: new Map(), hasTwins: false };
  for (const share of shares) {
    for (const trade of share.trades.filter(({ id }) => id !== NO_ID)) {
      const first = numbering.byId.get(trade.id);
      const one = first ? asOneTrade(first.trade, trade) : trade;
      if (one) numbering.byId.set(trade.id, { trade: one, share: first?.share ?? share });
      if (first && one) numbering.hasTwins = true;
      else if (first) numbering.clash ??= { trade, share, other: first.share };
    }
  }
  return numbering;
}

/** A cancellation at another price than its id has elsewhere is of a trade of its own file. */
function clashingCancellation(shares: readonly Share[], { byId }: Numbering): Numbering['clash'] {
  for (const other of shares) {
    for (const [id, price] of other.cancelled) {
      const found = byId.get(id);
      if (found && found.share !== other && price !== undefined && price !== found.trade.price)
        return { ...found, other };
    }
  }
  return undefined;
}

/** Equal trades in two files, which no id shows to be one or two. */
function refuseLookalikes(ticker: string, found: readonly Found[], idsTell: boolean): void {
  const firsts = new Map<string, Found>();
  for (const { trade, share } of idsTell && found.every(({ trade }) => trade.id !== NO_ID) ? [] : found) {
    const first = firsts.get(likenessOf(trade));
    if (!first) firsts.set(likenessOf(trade), { trade, share });
    else if (first.share !== share && !(idsTell && trade.id !== NO_ID && first.trade.id !== NO_ID))
      refuse(
        `the trade of ${ticker} at ${formatTime(trade.time)} is in another file too; supply each trade once, or with the same id in both`,
        { file: share.file },
      );
  }
}

function joined(
  ticker: string,
  shares: readonly Share[],
  findings: Findings,
  nameOf: (id: number) => string,
): TickerTrades {
  const numbering = numberingOf(shares);
  const isOneNumbering = numbering.hasTwins || shares.every(({ isNumberedByB3 }) => isNumberedByB3);
  const clash = numbering.clash ?? (isOneNumbering ? undefined : clashingCancellation(shares, numbering));
  let found: Found[];
  if (clash) {
    const { trade, share, other } = clash;
    const what = `trade ${nameOf(trade.id)} of ${ticker} is also in ${other.file}, and the two differ`;
    if (isOneNumbering) refuse(`${what}; keep the right one`, { file: share.file, line: trade.line });
    findings.warn(
      'trade-id-reused',
      `${share.file}:${trade.line}: ${what}, so each file's ids and cancellations are taken as its own; if one file corrects the other, keep only that one`,
    );
    found = shares.flatMap((each) =>
      each.trades
        .filter(({ id }) => !each.cancelled.has(id))
        .map((own) => ({ trade: { ...own, id: NO_ID }, share: each })),
    );
  } else {
    found = shares.flatMap((share) =>
      share.trades.flatMap((trade) => {
        const one = numbering.byId.get(trade.id) ?? { trade, share };
        return one.share === share && !shares.some(({ cancelled }) => cancelled.has(trade.id)) ? one : [];
      }),
    );
  }
  refuseLookalikes(ticker, found, isOneNumbering);
  return { list: TradeList.of(found.map(({ trade }) => trade)), cancelled: new Map() };
}

/** The day's tape: a trade that downloads share counts once, and a cancellation finds its trade in any of them. */
export function joinDownloads(
  downloads: readonly Download[],
  findings: Findings,
  nameOf: (id: number) => string,
): Tape {
  const whole = new Tape();
  whole.idText = nameOf;
  whole.latest = Math.max(...downloads.map(({ tape }) => tape.latest));
  for (const ticker of unique(downloads.flatMap(({ tape }) => tape.tickers))) {
    const holders = downloads.flatMap((download) => {
      const ofTicker = download.tape.byTicker.get(ticker);
      return ofTicker ? { download, ofTicker } : [];
    });
    const { ofTicker } = holders[0]!;
    if (holders.length === 1 || !ofTicker.list) {
      whole.byTicker.set(ticker, ofTicker);
      continue;
    }
    const shares = holders.map(({ download, ofTicker: { list, cancelled } }) => ({
      ...download,
      cancelled,
      trades: list?.filter() ?? [],
    }));
    whole.byTicker.set(ticker, joined(ticker, shares, findings, nameOf));
  }
  return whole;
}
