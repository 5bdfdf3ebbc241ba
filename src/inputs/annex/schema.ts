import * as v from 'valibot';
import { EXPIRY_RULES, type ExpiryRule } from '../../instruments/expiry.js';

/** A scalar. The YAML is read without types, so each is text; an editor sees numbers too. */
function scalar(pattern: RegExp, expected: string, description: string): v.GenericSchema<string> {
  const message = `expected ${expected}`;
  return v.pipe(v.string(message), v.regex(pattern, message), v.description(description));
}

const NUMBER = String.raw`\d+([.,]\d+)?`;
const count = (description: string): v.GenericSchema<string> => scalar(/^\d{1,9}$/, 'a whole number', description);
const positive = (description: string): v.GenericSchema<string> =>
  scalar(/^[1-9]\d{0,8}$/, 'a whole number above zero', description);
const distance = (description: string): v.GenericSchema<string> =>
  scalar(/^\d{1,3}$/, 'a whole number below 1000', description);
const number = (description: string): v.GenericSchema<string> =>
  scalar(new RegExp(`^(?=.*[1-9])${NUMBER}$`), 'a number above zero', description);
const month = (description: string): v.GenericSchema<string> =>
  scalar(/^\d{4}-(0[1-9]|1[0-2])$/, 'a month, as 2025-02', description);
const flag = (description: string): v.GenericSchema<string> =>
  scalar(/^([Tt]rue|TRUE|[Ff]alse|FALSE|yes|no)$/, 'true or false', description);
const text = (description: string): v.GenericSchema<string> => scalar(/\S/, 'text', description);
const limit = (description: string): v.GenericSchema<string> =>
  scalar(
    new RegExp(`^(${NUMBER} ?([Bb][Pp][Ss]?|%)?|none)$`),
    '6bp, 1.5%, a price difference or none',
    description,
  );
const time = scalar(/^([01]?\d|2[0-3]):[0-5]\d(:[0-5]\d(\.\d{1,3})?)?$/, 'a time, as 16:10:00', 'São Paulo time');

const period = v.strictObject({ start: time, end: time }, 'expected start and end');
const TIMES = v.strictObject(
  {
    window: v.optional(period),
    call: v.optional(period),
    settlement_window: v.optional(period),
    extended_from: v.optional(time),
  },
  'expected window, call, settlement_window or extended_from',
);
const MATURITY = '[FGHJKMNQUVXZ](\\d\\d)?';

const GROUP = v.strictObject(
  {
    through: v.optional(month('The last month in the group, as in the ticker. Leave it out of the last group.')),
    months_ahead: v.optional(
      distance("Instead of through: the group reaches this many months past the trade date's."),
    ),
    years_ahead: v.optional(
      distance("Instead of through: it reaches to December, this many years after the trade date's."),
    ),
    min_quantity: positive('Contracts that the trades, or an offer, must reach.'),
    min_trades: v.optional(positive('Trades needed for P1. One by default.')),
    max_spread: v.optional(limit('The widest valid spread.')),
  },
  'expected a group such as { min_quantity: 40, max_spread: 10bp }',
);

const BLOCK = v.strictObject(
  {
    maturities: scalar(
      new RegExp(`^${MATURITY}( +${MATURITY})*$`),
      'maturities, as "K25 N25", or month letters, as "K N"',
      'The maturities of a harvest or off-season block.',
    ),
    key: v.optional(
      scalar(new RegExp(`^${MATURITY}$`), 'a maturity, as K25 or K', "The block's named pivot (BGI)."),
    ),
  },
  'expected a block such as { maturities: F H K }',
);

export const ENTRY = v.strictObject(
  {
    source: v.optional(text('Where these values were published.')),
    assumed: v.optional(flag('True if they were not published. A run that uses them says so.')),
    confirmed: v.optional(
      scalar(
        /^(window|call)( +(window|call))?$/,
        'window, call or both',
        "The times of an assumed entry that are known to be B3's.",
      ),
    ),
    inferred: v.optional(
      text('What was fitted to published prices, and on which days. A run that uses it says so.'),
    ),
    ...TIMES.entries,
    us_winter: v.optional(
      v.pipe(TIMES, v.description('The times that differ while the US is off daylight saving.')),
    ),
    min_books: v.optional(positive('Sampled books needed for a bid, an ask or a mid.')),
    min_exposure_seconds: v.optional(count('How long an order must have stood. 30 by default.')),
    count_call_trades: v.optional(flag("Whether the call's trades join the weighted book (DAP).")),
    groups: v.optional(v.array(GROUP, 'expected a list of groups')),
    max_move: v.optional(limit('A larger move from the prior settlement gets a warning.')),
    min_informants: v.optional(positive('Informants needed for a casado (DAP).')),
    min_informant_volume: v.optional(count('Their total volume needed (DAP).')),
    blocks: v.optional(v.array(BLOCK, 'expected a list of blocks')),
    seasonality: v.optional(
      v.record(
        scalar(/^[FGHJKMNQUVXZ]$/, 'a month letter', 'Month'),
        number('Seasonal factor (BGI).'),
        'expected factors by month letter',
      ),
    ),
    averaged: v.optional(
      v.array(month('A month priced by the window average (July 2017 criteria).'), 'expected a list of months'),
    ),
    sequence: v.optional(
      scalar(
        /^[A-Z][A-Z0-9]{1,4}$/,
        "a contract's code, as BIT",
        'Defines a new contract that is priced as this one is.',
      ),
    ),
    name: v.optional(text("A new contract's name.")),
    decimals: v.optional(scalar(/^[0-6]$/, 'decimals, from 0 to 6', "A new contract's decimals.")),
    expiry: v.optional(
      v.picklist(
        Object.keys(EXPIRY_RULES) as ExpiryRule[],
        `expected one of ${Object.keys(EXPIRY_RULES).join(', ')}`,
      ),
    ),
    tick: v.optional(number("A new contract's price grid, if coarser than its decimals.")),
    underlying: v.optional(text('The index it follows, as keyed under CLOSE, or the contract it mirrors.')),
    point_value: v.optional(number('Money per point of its price.')),
    point_currency: v.optional(
      scalar(/^[A-Z]{3}$/, 'a currency, as USD', 'The currency of point_value. BRL by default.'),
    ),
  },
  "expected the contract's parameters",
);

export const ANNEX = v.strictObject(
  {
    month: month('The month in which the annex is in force.'),
    contracts: v.record(v.string(), ENTRY, 'expected parameters by contract'),
  },
  'expected month and contracts',
);

export type RawEntry = v.InferOutput<typeof ENTRY>;
export type RawTimes = v.InferOutput<typeof TIMES>;
export type RawAnnex = v.InferOutput<typeof ANNEX>;

/** The keys that may stand in the mapping at this path. */
export function keysAt(path: readonly unknown[]): string[] {
  const parts: Record<string, { entries: object } | undefined> = { groups: GROUP, blocks: BLOCK };
  const part = path.at(-1) === 'us_winter' ? TIMES : (parts[String(path[2])] ?? period);
  return Object.keys((path.length === 0 ? ANNEX : path.length === 2 ? ENTRY : part).entries);
}
