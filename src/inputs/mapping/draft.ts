// A first entry of layouts.yaml for a table that nothing recognises, guessed from its header.
import { stringify } from 'yaml';
import { minBy } from '../../base/collections.js';
import { InputError } from '../../base/problems.js';
import type { Source } from '../files/source.js';
import { columnOf } from '../table/columns.js';
import { MOST_TITLE_ROWS } from '../table/csv.js';
import { type Grid, isBlank, textOf } from '../table/grid.js';
import { parseMoment } from '../table/moments.js';
import { gridsOf } from '../table/table.js';
import { columnNames, type MappedInput } from './inputs.js';
import { timeInFormat } from './times.js';

/** The inputs that a header can suggest, with the columns that each needs. The first that fits best is taken. */
const CANDIDATES: readonly (readonly [MappedInput, string])[] = [
  ['books', 'ticker time bid bid_quantity ask ask_quantity'],
  ['books', 'ticker time side price quantity'],
  ['trades', 'ticker time price quantity'],
  ['orders', 'ticker side price quantity modified'],
  ['prior', 'ticker settlement'],
  ['indicators', 'date name value'],
];

const SIZE = '(size|sz|qty|qt|qtd|qtde|quantity|quantidade)';
const BID = '(bid|compra)';
const ASK = '(ask|offer|venda)';

/** The words in a heading that suggest each column, tried in this order. They are too loose to read a file by. */
const HINTS: Readonly<Record<string, string>> = {
  bid_quantity: `${BID} ${SIZE}|${SIZE} ${BID}`,
  ask_quantity: `${ASK} ${SIZE}|${SIZE} ${ASK}`,
  bid: BID,
  ask: ASK,
  modified: 'modified|alteracao|modificacao|updated',
  time: 'time|timestamp|ts|dh|hr|hora|horario',
  date: 'date|dt|data',
  settlement: 'settlement|settle|ajuste',
  price: 'price|px|preco|prc|taxa|last',
  quantity: `${SIZE}|volume`,
  ticker: 'ticker|symbol|sym|security|instrument|instrumento|ativo|papel',
  side: 'side|lado',
  level: 'level|nivel',
  phase: 'phase|fase',
  buyer: 'buyer|buy|comprador|compradora',
  seller: 'seller|sell|vendedor|vendedora',
  id: 'id|nr|number|numero',
  name: 'name|nome|nm|indicador',
  value: 'value|valor|vl',
};

const TIME_FORMATS = ['yyyyMMdd-HH:mm:ss.u', 'yyyyMMdd-HH:mm:ss', 'yyyyMMdd HH:mm:ss.u', 'HHmmss', 'HHmmssSSS'];

/** `VL_PREÇO` and `LastPx` as `vl preco` and `last px`. */
function wordsIn(heading: string): string {
  const unaccented = heading.normalize('NFD').replace(/[\u0300-\u036f]/g, '');
  return unaccented
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .toLowerCase()
    .replace(/[^a-z]+/g, ' ');
}

/** By our name for it, the place of each column that the headings suggest. */
function guessColumns(headings: readonly string[], names: readonly string[]): Map<string, number> {
  const guessed = new Map<string, number>();
  const guess = (name: string, fits: (heading: string) => boolean): void => {
    const taken = [...guessed.values()];
    const index = headings.findIndex((heading, i) => !taken.includes(i) && fits(heading));
    if (index >= 0 && !guessed.has(name)) guessed.set(name, index);
  };
  for (const name of names) guess(name, (heading) => columnOf(heading, names) === name);
  for (const [name, words] of Object.entries(HINTS).filter(([each]) => names.includes(each))) {
    const isOther = (heading: string): boolean => name === 'price' && new RegExp(SIZE).test(wordsIn(heading));
    guess(name, (heading) => new RegExp(`\\b(${words})\\b`).test(wordsIn(heading)) && !isOther(heading));
  }
  return guessed;
}

interface Guess {
  readonly input: MappedInput;
  readonly needed: readonly string[];
  readonly columns: ReadonlyMap<string, number>;
}

const TWO_SIDED = /^(bid|ask)/;

function guessInput(headings: readonly string[]): Guess | undefined {
  const guesses = CANDIDATES.map(([input, names]): Guess => {
    const needed = names.split(' ');
    const optional = columnNames(input).filter((name) => name in HINTS && !TWO_SIDED.test(name));
    const isTwoSided = needed.includes('bid');
    return { input, needed, columns: guessColumns(headings, isTwoSided ? [...needed, 'date'] : optional) };
  });
  const found = ({ needed, columns }: Guess): number => needed.filter((name) => columns.has(name)).length;
  const best = minBy(guesses, (guess) => 1.5 * (guess.needed.length - found(guess)) - found(guess));
  return best && found(best) >= 2 ? best : guesses.find(({ input }) => input === 'trades');
}

const isHeading = (text: string): boolean => /\p{L}/u.test(text) && text.length <= 80 && !/\p{Cc}/u.test(text);

/** The first row of headings that has a row of figures below it, and that row. */
async function topOf(grid: Grid): Promise<{ headings: string[]; sample: string[] } | undefined> {
  const rows: string[][] = [];
  for await (const batch of grid.rows()) {
    rows.push(...batch.filter((row) => !isBlank(row)).map(({ cells }) => Array.from(cells, textOf)));
    if (rows.length > MOST_TITLE_ROWS) break;
  }
  const at = rows.slice(0, MOST_TITLE_ROWS).findIndex((cells, i) => {
    const below = rows[i + 1];
    const filled = cells.filter(Boolean);
    const hasFigure = below?.some((cell) => /^-?\d/.test(cell));
    return filled.length >= 2 && filled.every(isHeading) && below?.length === cells.length && hasFigure;
  });
  return at < 0 ? undefined : { headings: rows[at]!, sample: rows[at + 1]! };
}

const scalar = (text: string): string => stringify(text, { lineWidth: 0 }).trim();

function entryText(source: Source, headings: readonly string[], sample: readonly string[], guess: Guess): string {
  const { input, needed, columns } = guess;
  const names = [...needed, ...[...columns.keys()].filter((name) => !needed.includes(name))];
  const time = sample[columns.get('time') ?? -1];
  const format = time && !parseMoment(time) ? TIME_FORMATS.find((each) => timeInFormat(time, each)) : undefined;
  const unused = headings.filter((heading, i) => heading !== '' && ![...columns.values()].includes(i));
  return [
    `- input: ${input}`,
    `  files: ${JSON.stringify(source.base.replace(/\d[\d._-]{4,}\d/g, '*'))}`,
    '  columns:',
    ...names.map((name) => {
      const heading = headings[columns.get(name) ?? -1];
      return heading === undefined ? `    # ${name}: which column?` : `    ${name}: ${scalar(heading)}`;
    }),
    ...(format ? [`  time: { format: "${format}" } # add "zone: UTC" if these are not São Paulo's times`] : []),
    ...(unused.length > 0
      ? [`  # Not read: ${unused.join(', ')}. If one says which rows count, add "where".`]
      : []),
    '',
  ].join('\n');
}

/** YAML for a person to check and put into layouts.yaml. Nothing if the file is not a table. */
export async function draftMapping(source: Source): Promise<string | undefined> {
  try {
    for (const grid of await gridsOf(source, (cells) => cells.filter((cell) => isHeading(cell)).length)) {
      const top = grid && (await topOf(grid));
      const guess = top && guessInput(top.headings);
      if (top && guess) return entryText(source, top.headings, top.sample, guess);
    }
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
  return undefined;
}
