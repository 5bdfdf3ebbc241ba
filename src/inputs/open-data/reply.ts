import { LIMITS } from '../../base/limits.js';
import { type Findings, refuse } from '../../base/problems.js';
import type { Source } from '../files/source.js';
import { wholeText } from '../files/text.js';
import type { NumberStyle } from '../reading.js';
import { Row, RowProblem } from '../table/row.js';

export type Item = Readonly<Record<string, unknown>>;

/** A service's JSON reply: a list of flat objects, alone or under `value`. */
export interface Reply {
  readonly file: string;
  readonly items: readonly Item[];
  /** Where each item starts. */
  readonly lines: readonly number[];
}

export function isItem(value: unknown): value is Item {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** The objects in the list under this key. */
export function itemsIn(item: Item, key: string): Item[] {
  const list = item[key];
  return Array.isArray(list) ? list.filter(isItem) : [];
}

/** The services' figures have far fewer than a double's 15 digits, so they come back as they were written. */
export function textIn(item: Item, key: string): string {
  const value = item[key];
  return typeof value === 'string' || typeof value === 'number' ? `${value}`.trim() : '';
}

export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

function linesOfObjects(json: string): number[] {
  const lines: number[] = [];
  let line = 1;
  let isInText = false;
  for (let i = 0; i < json.length; i++) {
    const character = json[i];
    if (character === '\\') i++;
    else if (character === '"') isInText = !isInText;
    else if (character === '\n') line++;
    else if (character === '{' && !isInText) lines.push(line);
  }
  return lines;
}

function hasTooManyValues(json: string): boolean {
  const separators = /[,[{]/g;
  let count = 0;
  while (separators.test(json)) if (++count > LIMITS.jsonValues) return true;
  return false;
}

export async function readJson(source: Source): Promise<{ value: unknown; text: string }> {
  const file = source.name;
  const text = await wholeText(source);
  if (hasTooManyValues(text))
    refuse(`it holds over ${LIMITS.jsonValues} values, the limit for JSON; download a shorter period`, { file });
  const value =
    parseJson(text) ?? refuse('the JSON is truncated or damaged; download it again', { file, code: 'truncated' });
  return { value, text };
}

export async function readReply(source: Source): Promise<Reply> {
  const file = source.name;
  const { value: reply, text } = await readJson(source);
  const items = isItem(reply) ? reply.value : reply;
  if (!Array.isArray(items) || !items.every(isItem))
    refuse('the reply holds no list of values; download it again', { file });
  return { file, items, lines: linesOfObjects(text).slice(isItem(reply) ? 1 : 0) };
}

/** Visits each item as a row of these keys, reporting every bad one. */
export function eachItem(
  { file, items, lines }: Reply,
  keys: readonly string[],
  style: NumberStyle,
  findings: Findings,
  visit: (row: Row) => void,
): void {
  const columns = new Map(keys.map((key, i) => [key, i]));
  const sheet = { file, columns, style, styleReason: "the reply's other values show" };
  items.forEach((item, i) => {
    const row = new Row(sheet, { line: lines[i] ?? 1, cells: keys.map((key) => textIn(item, key)) });
    try {
      visit(row);
    } catch (error) {
      if (!(error instanceof RowProblem)) throw error;
      findings.problem({ ...row.place, column: error.column }, error.message);
    }
  });
}

export function isJson(start: string): boolean {
  return /^\s*[[{]/.test(start);
}
