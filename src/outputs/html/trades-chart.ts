import { groupBy, unique } from '../../base/collections.js';
import { count } from '../../base/wording.js';
import { formatTime, type Period, type Time, within } from '../../calendar/time.js';
import type { Trade } from '../../day/trade.js';
import { totalQuantity, weightedAverage } from '../../day/units.js';
import { formatPrice } from '../../instruments/contract.js';
import type { Settlement } from '../../pricing/engine/settlement.js';
import type { Localise } from '../localise.js';
import { periodsRead, pricingTrades } from '../trades-read.js';
import { type Html, html } from './markup.js';
import { scale } from './scale.js';

const PLOT = { left: 76, right: 396, top: 10, bottom: 98 };
/** A window may hold tens of thousands of trades. Beyond this many, a dot stands for those of a slice of time. */
const MOST_DOTS = 120;

function slices(trades: readonly Trade[], { start, end }: Period): Trade[][] {
  if (trades.length <= MOST_DOTS) return trades.map((trade) => [trade]);
  return [...groupBy(trades, ({ time }) => Math.floor(((time - start) * MOST_DOTS) / (end - start + 1))).values()];
}

/** The window or call itself. Where the whole day was read, the time in which there were trades. */
function shownPeriod(settlement: Settlement, ticker: string, trades: readonly Trade[]): Period {
  const first = trades[0]?.time ?? 0;
  const last = trades.at(-1)?.time ?? 0;
  const read = periodsRead(settlement, ticker).find((period) => period.start > 0 && within(first, period));
  return { start: read?.start ?? first, end: Math.max(read?.end ?? 0, last) };
}

/** The trades that set a price, through their window, with their average and the previous price. */
export function tradesChart(
  settlement: Settlement,
  previous: string | undefined,
  local: Localise,
): Html | undefined {
  const read = pricingTrades(settlement);
  if (!read) return undefined;
  const { ticker, counted, where } = read;
  const { contract } = settlement.maturity;
  const period = shownPeriod(settlement, ticker, counted);
  const dots = slices(counted, period).map((trades) => ({
    trades: trades.length,
    time: trades[0]?.time ?? 0,
    quantity: totalQuantity(trades),
    text: formatPrice(contract, weightedAverage(trades)),
  }));
  const average = { name: 'average', text: formatPrice(contract, weightedAverage(counted)) };
  // A roll's price is a difference, which the maturity's previous price says nothing about.
  const levels =
    previous && ticker === settlement.maturity.ticker
      ? [average, { name: 'previous', text: previous }]
      : [average];
  const texts = [...dots, ...levels].map(({ text }) => text).sort((a, b) => Number(a) - Number(b));
  const lowest = texts[0] ?? '';
  const highest = texts.at(-1) ?? '';
  const x = scale(period.start, period.end, PLOT.left + 8, PLOT.right - 8);
  const y = scale(Number(lowest), Number(highest), PLOT.bottom - 8, PLOT.top);
  const largest = Math.max(...dots.map(({ quantity }) => quantity));

  const circles = dots.map(({ trades, time, quantity, text }) => {
    const title = `${formatTime(time)}: ${count(quantity, 'contract')} at ${local(text)}${trades > 1 ? `, in ${trades} trades` : ''}`;
    const radius = (2 + 4 * Math.sqrt(quantity / largest)).toFixed(1);
    return html`<circle cx="${x(time)}" cy="${y(Number(text))}" r="${radius}"><title>${title}</title></circle>`;
  });
  const lines = levels.map(
    ({ name, text }) => html`<path class="${name}" d="M${PLOT.left} ${y(Number(text))}H${PLOT.right}" />`,
  );
  const labels = unique([lowest, highest]).map(
    (text) =>
      html`<text x="${PLOT.left - 4}" y="${y(Number(text))}" dy="4" text-anchor="end">${local(text)}</text>`,
  );
  const clock = (time: Time): string => formatTime(time).slice(0, 8);
  const caption = [
    `${ticker} had ${count(counted.length, 'trade')} in ${where}.`,
    dots.length < counted.length && 'A dot stands for trades that are close in time.',
    `The solid line is the average, ${average.text}.`,
    levels.length > 1 && `The dashed line is the previous price, ${previous}.`,
  ];
  return html`<figure class="trades">
    <svg viewBox="0 0 400 118" role="img" aria-label="The trades of ${ticker}">
      <path class="axes" d="M${PLOT.left} ${PLOT.top - 6}V${PLOT.bottom}H${PLOT.right}" />
      ${labels}${lines}${circles}
      <text x="${PLOT.left}" y="114">${clock(period.start)}</text>
      <text x="${PLOT.right}" y="114" text-anchor="end">${clock(period.end)}</text>
    </svg>
    <figcaption class="quiet">${local(caption.filter(Boolean).join(' '))}</figcaption>
  </figure>`;
}
