// A session's quotes, orders and decisions of B3, a row for each. docs/tunnels.md gives the columns of each event.
//   time,ticker,event,side,price,quantity,id
//   10:00:05,BGIM25,order,buy,311.50,10,A1
import { ensure, groupBy } from '../../base/collections.js';
import type { Findings, Place } from '../../base/problems.js';
import { quoted } from '../../base/wording.js';
import type { SettledPrices } from '../../curves/settled-prices.js';
import type { Side } from '../../day/spread.js';
import { GOLD, LIMIT_COLUMNS } from '../../tunnels/bands.js';
import type { Board } from '../../tunnels/board.js';
import type { Quote } from '../../tunnels/centres.js';
import type { Action, Direct, TimedEvent } from '../../tunnels/events.js';
import { plausiblePrice, QUOTE_COLUMNS, quoteIn, tickerOnBoard } from '../cells/quotes.js';
import { SIDES } from '../cells/sides.js';
import { isRateRow } from '../cells/tickers.js';
import { timeOfDay } from '../cells/times.js';
import type { Source } from '../files/source.js';
import type { Reading } from '../reading.js';
import type { Row } from '../table/row.js';
import { readRowsInOrder } from '../table/rows.js';
import { widthsIn } from './bands.js';

type Kind = Action['event'];
type PlacedEvent = TimedEvent & { readonly place: Place; readonly side?: Side };

const KINDS: Readonly<Record<Kind, string>> = {
  quote: 'cotacao trade negocio',
  order: 'new oferta ordem',
  cancel: 'cancelamento cancelar',
  amend: 'modify alteracao alterar',
  direct: 'cross direto',
  call: 'closingcall calldefechamento',
  auction: 'leilao',
  arbitrate: 'arbitrated arbitrar arbitrado',
  bands: 'bandas',
  automatic: 'automatica automatico',
};

const ORDER_COLUMNS = ['side', 'price', 'quantity'];

/** A value in any other column would be dropped unseen. A cancellation may repeat its order. */
const COLUMNS_OF: Readonly<Record<Kind, readonly string[]>> = {
  quote: QUOTE_COLUMNS,
  order: ORDER_COLUMNS,
  cancel: ORDER_COLUMNS,
  amend: ORDER_COLUMNS,
  direct: ['price', 'quantity'],
  call: [],
  auction: ['price', 'quantity'],
  arbitrate: ['price'],
  bands: LIMIT_COLUMNS,
  automatic: [],
};

/** These may name a contract, for all its maturities. */
const FOR_A_CONTRACT: readonly Kind[] = ['call', 'bands', 'automatic'];

function kindOf(row: Row): Kind {
  if (row.has('event')) {
    const kind = row.choice('event', KINDS);
    const stray = [...QUOTE_COLUMNS, ...ORDER_COLUMNS, ...LIMIT_COLUMNS].find(
      (column) => row.has(column) && !COLUMNS_OF[kind].includes(column),
    );
    return stray ? row.fail(`the event ${kind} takes no ${stray}; empty it, or correct the event`, stray) : kind;
  }
  const isOrder = ORDER_COLUMNS.some((column) => row.has(column));
  if (isOrder === QUOTE_COLUMNS.some((column) => row.has(column)))
    row.fail(
      'a row is a quote (last, bid, ask) or an order (side, price, quantity); fill in one of the two, or name its event',
    );
  return isOrder ? 'order' : 'quote';
}

function actionIn(row: Row, event: Kind, ticker: string, settled: SettledPrices, board: Board): Action {
  const traded = (): Direct => ({ price: row.decimal('price'), quantity: row.positiveCount('quantity') });
  switch (event) {
    case 'quote':
      return { event, quote: quoteIn(row, ticker, settled) };
    case 'order':
      return { event, order: { id: row.optional('id', 'text'), side: row.choice('side', SIDES), ...traded() } };
    case 'cancel':
      return { event, id: row.text('id') };
    case 'amend': {
      const price = row.optional('price', 'decimal');
      const quantity = row.optional('quantity', 'positiveCount');
      if (!price && !quantity) row.fail('the amendment changes nothing; give its new price or quantity', 'price');
      return { event, amendment: { id: row.text('id'), price, quantity } };
    }
    case 'direct':
      return { event, direct: traded() };
    case 'auction':
      if (!row.has('price') && !row.has('quantity')) return { event };
      return { event, direct: { ...traded(), price: plausiblePrice(row, 'price', ticker, settled) } };
    case 'arbitrate':
      return { event, centre: plausiblePrice(row, 'price', ticker, settled) };
    case 'bands':
      return { event, widths: widthsIn(row, board.bandOf(ticker)?.form ?? 'additive') };
    case 'call':
    case 'automatic':
      return { event };
  }
}

/** A cancellation or amendment must mean one earlier order of its instrument. */
function checkIds(events: readonly PlacedEvent[], findings: Findings): void {
  for (const [ticker, ofTicker] of groupBy(events, ({ ticker }) => ticker)) {
    const entered = new Map<string | undefined, Side[]>();
    for (const each of ofTicker) {
      if (each.event === 'order') ensure(entered, each.order.id, () => []).push(each.order.side);
      const id = each.event === 'cancel' ? each.id : each.event === 'amend' ? each.amendment.id : undefined;
      if (id === undefined) continue;
      const [side, another] = entered.get(id) ?? [];
      if (!side || another)
        findings.problem(
          { ...each.place, column: 'id' },
          another
            ? `several orders of ${ticker} have the id ${quoted(id)}; give each its own`
            : `no earlier order of ${ticker} has the id ${quoted(id)}; correct the id, the ticker or the time`,
        );
      else if ((each.side ?? side) !== side)
        findings.problem(
          { ...each.place, column: 'side' },
          `order ${quoted(id)} is among the ${side}s, and cannot change sides; correct the id, or cancel it and enter another`,
        );
    }
  }
}

/** Without an `event`, a row with a side is an order and any other a quote. Rows of one instant keep the file's order. */
export async function readSessionEvents(
  sources: readonly Source[],
  settled: SettledPrices,
  board: Board,
  opening: ReadonlyMap<string, Quote>,
  reading: Reading,
): Promise<TimedEvent[]> {
  const layout = {
    name: 'events',
    required: ['time', 'ticker'],
    optional: ['event', 'id', ...QUOTE_COLUMNS, ...ORDER_COLUMNS, ...LIMIT_COLUMNS],
    numbers: [...QUOTE_COLUMNS, 'price', ...LIMIT_COLUMNS],
    isSmall: isRateRow,
  };
  const rows = await readRowsInOrder(sources, layout, reading, (row): [undefined, PlacedEvent[]] => {
    const time = timeOfDay(row, 'time', settled.catalogue.date);
    const kind = kindOf(row);
    const isContract = FOR_A_CONTRACT.includes(kind) && board.contracts.includes(row.ticker());
    const maturities = isContract ? board.instruments(row.ticker(), opening.keys()) : [];
    const events = (maturities.length > 0 ? maturities : [tickerOnBoard(row, board)]).map((ticker) => {
      const { last, centre } = opening.get(ticker) ?? {};
      if (!board.settlementOf(ticker) && !last && !centre)
        row.fail(
          `${ticker} has no price to start from; add it to ${GOLD.includes(ticker) ? '' : 'the prior or to '}the quotes`,
          'ticker',
        );
      const side = row.has('side') ? row.choice('side', SIDES) : undefined;
      return { time, ticker, place: row.place, side, ...actionIn(row, kind, ticker, settled, board) };
    });
    return [undefined, events];
  });
  const events = rows.flat().sort((a, b) => a.time - b.time);
  // A faulty order would be reported again by each row that names it.
  if (reading.findings.problems.length === 0) checkIds(events, reading.findings);
  return events;
}
