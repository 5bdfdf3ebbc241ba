import * as v from 'valibot';
import { MAPPED_INPUTS } from './inputs.js';

const text = (expected: string): v.GenericSchema<string> =>
  v.pipe(v.string(`expected ${expected}`), v.regex(/\S/, `expected ${expected}`));

const ONE_STAR = 'expected text with one star at most';
const pattern = v.pipe(v.string(ONE_STAR), v.regex(/^[^*]*\*?[^*]*$/, ONE_STAR));

function oneOrMore(item: v.GenericSchema<string>, expected: string): v.GenericSchema<string | string[]> {
  return v.union([item, v.pipe(v.array(item), v.minLength(1, `expected ${expected}`))], `expected ${expected}`);
}

function described<T>(schema: v.GenericSchema<T>, description: string): v.GenericSchema<T> {
  return v.pipe(schema, v.description(description));
}

function optional<T>(
  schema: v.GenericSchema<T>,
  description: string,
): v.OptionalSchema<v.GenericSchema<T>, undefined> {
  return v.optional(described(schema, description));
}

const TIME = v.strictObject(
  {
    format: optional(text('a format'), "In luxon's tokens, such as yyyyMMdd-HH:mm:ss.SSS."),
    zone: optional(text('a time zone'), 'Such as UTC or America/New_York. São Paulo by default.'),
  },
  'expected { format: …, zone: … }',
);

const DATE = v.strictObject(
  { format: described(text('a format'), "In luxon's tokens, such as MM/dd/yyyy.") },
  'expected { format: … }',
);

const ENTRY = v.strictObject(
  {
    input: described(v.picklist(MAPPED_INPUTS, 'expected the name of an input'), 'What the files hold.'),
    files: described(
      oneOrMore(text("a file's name"), 'a name such as "NEGOCIOS_*.csv", or a list of names'),
      'The names of the files, in which * stands for any text and ? for one character.',
    ),
    header: optional(
      v.array(v.string('expected a heading'), 'expected a list of headings'),
      'Headings for a file that has no header, in the order of its columns.',
    ),
    columns: optional(
      v.record(v.string(), text('a heading'), 'expected pairs such as { price: VL_PRECO }'),
      "For each of our columns, the file's heading.",
    ),
    ignore: optional(oneOrMore(text('a heading'), 'a list of headings'), 'Headings whose columns are not read.'),
    where: optional(
      v.record(
        v.string(),
        oneOrMore(pattern, 'a value or a list of values, each with one star at most'),
        'expected pairs such as { TP_EVENTO: TRADE }',
      ),
      "By the file's heading, the values of the rows that count. Other rows are passed over.",
    ),
    values: optional(
      v.record(
        v.string(),
        v.record(pattern, pattern, 'expected pairs such as { LEILAO: call }'),
        'expected columns such as { phase: { LEILAO: call } }',
      ),
      "For each of our columns, what the file's values mean.",
    ),
    tickers: optional(
      v.record(pattern, pattern, 'expected pairs such as { "BMF:*": "*" }'),
      "How the file's symbols become B3's tickers, with one star on each side or none.",
    ),
    ticker: optional(text('a ticker'), 'The ticker of every row, for a file without a ticker column.'),
    time: optional(TIME, 'How the file writes times.'),
    date: optional(DATE, 'How the file writes dates.'),
    numbers: optional(v.picklist(['br', 'en'], 'expected br or en'), 'br is 5.847,377 and en is 5,847.377.'),
    other_days: optional(
      v.picklist(['refuse', 'skip'], 'expected refuse or skip'),
      'What to do with the rows of other dates. They are refused by default.',
    ),
  },
  'expected an entry with input and files',
);

export const LAYOUTS = v.array(ENTRY, 'expected a list of entries, each starting with "- input:"');

export type Entry = v.InferOutput<typeof ENTRY>;

/** The keys that may stand under a key of an entry, or in the entry itself. */
export function keysUnder(key: unknown): string[] {
  return Object.keys((key === 'time' ? TIME : key === 'date' ? DATE : ENTRY).entries);
}
