import { Decimal, fixed } from '../../base/decimal.js';
import { count } from '../../base/wording.js';
import { formatPeriod, formatTime, SECOND } from '../../calendar/time.js';
import { groupOf, parametersOn } from '../../day/annex.js';
import { bestFirst, sampleBooks } from '../../day/books.js';
import type { Day } from '../../day/day.js';
import { priceOfUnits } from '../../day/units.js';
import { formatPrice, type Maturity } from '../../instruments/contract.js';
import { aligned, section } from '../../outputs/text.js';
import type { Settlement } from '../../pricing/engine/settlement.js';

/** The window is summed up in this many parts. */
const PARTS = 10;

/** The same sampling as P2's, over each part of the window. */
function bookLines({ books, annex, catalogue }: Day, { ticker, contract, month }: Maturity): string[] {
  const { window, groups = [] } = parametersOn(annex, contract.code, catalogue.date) ?? {};
  const { minQuantity, maxSpread } = groupOf(groups, month, catalogue.date) ?? {};
  const snapshots = books.get(ticker)?.snapshots();
  if (!snapshots || !window || !minQuantity || !maxSpread) return [];
  const step = Math.ceil((window.end - window.start) / SECOND / PARTS) * SECOND;
  const text = (price?: Decimal): string => (price ? fixed(price, contract.decimals + 2) : 'none');
  const rows = [['Part of the window', 'Valid mids', 'Bid', 'Ask', 'Mid']];
  for (let start = window.start; start < window.end; start += step) {
    const part = { start, end: Math.min(start + step, window.end) };
    const { bid, ask, mid, figures } = sampleBooks(snapshots, {
      window: part,
      minQuantity,
      maxSpread,
      minBooks: 1,
    });
    const samples = Math.ceil((part.end - part.start) / SECOND);
    rows.push([
      formatPeriod(part),
      `${Number(figures?.books ?? 0)} of ${samples}`,
      text(bid),
      text(ask),
      text(mid),
    ]);
  }
  return section(
    `Books, sampled once a second and averaged over ${count(minQuantity, 'contract')} a side`,
    aligned(rows, [1, 2, 3, 4]),
  );
}

function orderLines({ orders }: Day, { ticker, contract }: Maturity): string[] {
  const standing = orders.get(ticker) ?? [];
  const rows = (['bid', 'ask'] as const)
    .flatMap((side) =>
      bestFirst(
        standing.filter((order) => order.side === side),
        side,
      ),
    )
    .map(({ side, price, quantity, modified }) => [
      side,
      formatPrice(contract, priceOfUnits(price)),
      `${quantity}`,
      formatTime(modified),
    ]);
  return section(
    'Orders that stood at the close',
    rows.length > 0 ? aligned([['Side', 'Price', 'Quantity', 'Last changed'], ...rows], [1, 2]) : [],
  );
}

/** The offers that P2 read, if the steps went so far. */
export function offerLines({ maturity, attempts }: Settlement, day: Day): string[] {
  if (!attempts.some(({ procedure }) => procedure === 'P2')) return [];
  return maturity.contract.offers === 'sampled-books' ? bookLines(day, maturity) : orderLines(day, maturity);
}
