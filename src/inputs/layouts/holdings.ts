// A book's positions at the open, and its fills of the day:
//
//   account,ticker,quantity            account,ticker,quantity,price
//   Fund A,DI1F27,-500                 Fund A,DI1F27,200,14.050
//
// A sale has a negative quantity, or a `side` column says which it is. The `closing` column of yesterday's adjustments
// serves as a position's quantity.
import { type Decimal, shown } from '../../base/decimal.js';
import { quoted } from '../../base/wording.js';
import type { Catalogue } from '../../day/catalogue.js';
import type { Day } from '../../day/day.js';
import type { Fill, Holding } from '../../day/holdings.js';
import type { Maturity } from '../../instruments/contract.js';
import { familyOf } from '../../instruments/families.js';
import { implausiblePrice } from '../../instruments/plausibility.js';
import { parseRoll } from '../../instruments/ticker.js';
import { isRateRow, knownMaturity } from '../cells/tickers.js';
import { checkDate } from '../cells/times.js';
import { usersText } from '../cells/users-text.js';
import type { Source } from '../files/source.js';
import type { Reading } from '../reading.js';
import { wholeNumber } from '../table/numbers.js';
import { Once } from '../table/once.js';
import type { Row } from '../table/row.js';
import { type Layout, readTable } from '../table/table.js';

const BOOK_POSITIONS: Layout = {
  name: 'book_positions',
  required: ['account', 'ticker', 'quantity|closing'],
  optional: ['side', 'date'],
};

const FILLS: Layout = {
  name: 'fills',
  required: ['account', 'ticker', 'quantity', 'price'],
  optional: ['side', 'date', 'cancelled'],
  numbers: ['price'],
  isSmall: isRateRow,
};

const SIDES = {
  buy: 'b c compra comprado comprada bought long',
  sell: 's v venda vendido vendida sold short',
};

/** Two files must name an account alike, so differences that nobody can see are removed. */
function accountName(row: Row): string {
  const name = usersText(row, 'account')
    .normalize('NFC')
    .replace(/[\s\p{Cc}\u200b]+/gu, ' ')
    .trim();
  return name || row.fail('account is empty; fill it in or remove the row', 'account');
}

function signedQuantity(row: Row, column: string): number {
  const text = row.text(column);
  // Back-office systems write a sale as (200) or 200-.
  const number = row.plain(text.replace(/^\((\d[\d.,]*)\)$|^(\d[\d.,]*)-$/, '-$1$2'), column);
  const isNegative = number.startsWith('-');
  const size = row.isPercent(column) ? undefined : wholeNumber(number.slice(isNegative ? 1 : 0));
  if (size === undefined)
    return row.fail(
      `${quoted(text)} is not a whole number of contracts; write it in digits alone, as -1500`,
      column,
    );
  if (size === 0) return 0;
  if (!row.hasColumn('side')) return isNegative ? -size : size;
  const isSale = row.choice('side', SIDES) === 'sell';
  if (isNegative && !isSale)
    row.fail('the quantity is negative, but the side says that it is a purchase; correct one of them', column);
  return isSale ? -size : size;
}

/** B3 splits a trade in an FRA or a roll into two futures, and only those are held and adjusted. */
function heldMaturity(row: Row, catalogue: Catalogue): Maturity {
  const ticker = row.ticker();
  if (parseRoll(ticker))
    row.fail(
      `${ticker} is a roll or another strategy, which B3 splits into two futures; enter its two legs instead`,
      'ticker',
    );
  const maturity = knownMaturity(row, catalogue);
  if (familyOf(maturity.contract).isFra) {
    const legs = catalogue.codes.find((code) => catalogue.contract(code)?.fra === maturity.contract.code);
    row.fail(
      `${ticker} is an FRA, which B3 splits into two ${legs ?? 'dollar coupon'} futures; enter its two legs instead`,
      'ticker',
    );
  }
  if (maturity.expiry < catalogue.date)
    row.fail(`${ticker} expired on ${maturity.expiry}; correct the ticker or remove the row`, 'ticker');
  return maturity;
}

function positionQuantity(row: Row): number {
  if (row.hasColumn('quantity') && row.hasColumn('closing'))
    row.fail('both quantity and closing could be the position at the open; remove one of the two columns');
  return signedQuantity(row, row.hasColumn('quantity') ? 'quantity' : 'closing');
}

/** Rows of no contracts are passed over, so that a maturity which expired yesterday may still be listed. */
export async function readBookPositions(
  sources: readonly Source[],
  catalogue: Catalogue,
  reading: Reading,
): Promise<Holding[]> {
  const yesterday = catalogue.calendars.trading.previous(catalogue.date);
  const positions: Holding[] = [];
  const once = new Once();
  const visit = (row: Row): void => {
    const date = row.optional('date', 'date');
    // Yesterday's close is today's open.
    if (date !== yesterday) checkDate(row, date, catalogue.date);
    const quantity = positionQuantity(row);
    if (quantity === 0) return;
    const account = accountName(row);
    const maturity = heldMaturity(row, catalogue);
    // A long row and a short row of one maturity are netted. Two on one side are more likely a repeat.
    const side = row.hasColumn('side') ? `${quantity > 0 ? 'long' : 'short'} ` : '';
    once.claim(`the ${side}position of ${quoted(account)} in ${maturity.ticker}`, row);
    positions.push({ account, maturity, quantity, place: row.place });
  };
  await reading.findings.each(sources, (source) => readTable(source, BOOK_POSITIONS, reading, visit));
  return positions;
}

function fillPrice(row: Row, maturity: Maturity, previous: Decimal | undefined): Decimal {
  const { contract } = maturity;
  const price = row.decimal('price').toSignificantDigits(15);
  const doubt = implausiblePrice(contract, price, previous);
  if (doubt) row.fail(doubt, 'price');
  if (price.decimalPlaces() > contract.decimals)
    row.fail(
      `${shown(price)} has more decimals than ${contract.code}'s ${contract.decimals}; enter each fill at its own price, not at an average`,
      'price',
    );
  const hasNoPu =
    contract.unitPrice === 'linear'
      ? price.times(maturity.calendarDays).lte(-36_000)
      : contract.unitPrice && price.lte(-100);
  if (hasNoPu) row.fail(`no PU has the rate ${shown(price)}; correct it`, 'price');
  return price;
}

export async function readFills(
  sources: readonly Source[],
  { catalogue, prior }: Pick<Day, 'catalogue' | 'prior'>,
  reading: Reading,
): Promise<Fill[]> {
  const fills: Fill[] = [];
  const visit = (row: Row): void => {
    checkDate(row, row.optional('date', 'date'), catalogue.date);
    if (row.optional('cancelled', 'flag')) return;
    const account = accountName(row);
    const maturity = heldMaturity(row, catalogue);
    const { ticker, contract, expiry } = maturity;
    // Every rate gives a PU of 100,000 on that day, so such a fill would silently be worth nothing.
    if (contract.unitPrice && expiry === catalogue.date)
      row.fail(`${ticker} expires today and no longer trades; correct the ticker or remove the row`, 'ticker');
    const quantity =
      signedQuantity(row, 'quantity') || row.fail('quantity is zero; correct it or remove the row', 'quantity');
    const price = fillPrice(row, maturity, prior.get(ticker)?.settlement);
    fills.push({ account, maturity, quantity, price, place: row.place });
  };
  await reading.findings.each(sources, (source) => readTable(source, FILLS, reading, visit));
  return fills;
}
