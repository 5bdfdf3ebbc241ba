// Each input of a settled day as rows of its own layout.
import { compareText } from '../base/collections.js';
import { addDays } from '../calendar/date.js';
import { type Day, MEMORY } from '../day/day.js';
import { byTicker, type Cells, priceText, timeText } from './kept-cells.js';

/** The Selic regression looks back 64 business days; nothing looks further. */
export const HISTORY_DAYS = 140;
/** Keyed figures are many, and are read for the day and the session before it only. */
export const KEYED_HISTORY_DAYS = 10;

export function instruments({ maturities }: Day): Cells[] {
  return maturities.map(({ ticker, expiry }) => ({ ticker, expiry }));
}

export function prior(day: Day): Cells[] {
  const date = day.catalogue.calendars.trading.previous(day.catalogue.date);
  return byTicker(day.prior, (each) => [
    {
      settlement: each.settlement?.toFixed(),
      pu: each.pu?.toFixed(),
      procedure: each.settlement ? '' : 'UNPRICED',
      ...Object.fromEntries(MEMORY.map((name) => [name, each[name]?.toFixed()])),
    },
  ]).map((row) => ({ date, ...row }));
}

export function indicators(day: Day): Cells[] {
  const today = day.catalogue.date;
  const since = addDays(today, -HISTORY_DAYS);
  const keyedSince = addDays(today, -KEYED_HISTORY_DAYS);
  return day.indicators
    .all()
    .filter(({ date, key }) => date >= (key ? keyedSince : since) && date <= today)
    .map(({ date, name, key, value, unconfirmed, source }) => ({
      date,
      name,
      key,
      value: value.toFixed(),
      ...(unconfirmed && { unconfirmed }),
      ...(source && { inbox_file: source }),
    }));
}

export function given(day: Day): Cells[] {
  return byTicker(
    [...day.given].filter(([ticker]) => !day.finals.has(ticker)),
    (settlement) => [{ settlement: settlement.toFixed() }],
  );
}

export function overrides(day: Day): Cells[] {
  return byTicker(day.overrides, ({ settlement, reason, author, approval }) => [
    { settlement: settlement.toFixed(), reason, author, ...approval },
  ]);
}

export function exclusions(day: Day): Cells[] {
  return day.exclusions.map(({ ticker, id, trade, reason, author, approval }) => ({
    ticker,
    id,
    trade,
    reason,
    author,
    ...approval,
  }));
}

export function finals(day: Day): Cells[] {
  return byTicker(day.finals, (settlement) => [{ date: day.catalogue.date, settlement: settlement.toFixed() }]);
}

export function accepted(day: Day): Cells[] {
  return day.accepted.map(({ code, contract, reason }) => ({ code, contract, reason }));
}

export function orders(day: Day): Cells[] {
  return byTicker(day.orders, (standing) =>
    standing
      .map((each) => ({
        side: each.side,
        price: priceText(each.price),
        quantity: `${each.quantity}`,
        modified: timeText(each.modified),
      }))
      .sort((a, b) => compareText(JSON.stringify(a), JSON.stringify(b))),
  );
}

export function closures(day: Day): Cells[] {
  return day.closures.map(({ date, calendar, open, knownFrom }) => ({
    date,
    calendar,
    status: open ? 'open' : 'closed',
    known_from: knownFrom,
  }));
}

export function informants(day: Day): Cells[] {
  return day.informants.map(({ ticker, informant, casado, volume }) => ({
    ticker,
    informant,
    casado: casado.toFixed(),
    volume: volume?.toString(),
  }));
}

export function indexValues(day: Day): Cells[] {
  return [...day.indexValues].flatMap(([index, values]) =>
    values.map(({ time, value }) => ({ index, time: timeText(time), value: value.toFixed() })),
  );
}

export function events(day: Day): Cells[] {
  return day.events.map(({ contract, cash, factor, renamedFrom }) => ({
    date: day.catalogue.date,
    contract,
    cash: cash?.toFixed(),
    factor: factor?.toFixed(),
    renamed_from: renamedFrom,
  }));
}

export function positions(day: Day): Cells[] {
  return day.positions.map(({ account, ticker, couponValue, finalValue }) => ({
    account,
    ticker,
    coupon_value: couponValue.toFixed(),
    final_value: finalValue.toFixed(),
  }));
}
