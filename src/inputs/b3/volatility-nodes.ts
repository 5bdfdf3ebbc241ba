// B3's volatility surfaces: a volatility for each delta and term, in percent a year times 10^7.
//
// SupVol.txt has the date on its first line, then `code;name with the delta;business days;calendar days;volatility`:
//   20250528;Mercado de Balcão
//   DL4;VOL DOLAR DELTA 25        ;0023;0034;000000000000148000000
//
// TaxaV1.txt has fixed columns: date 12–19, code 22–26, calendar days 42–46, volatility 53–66. Only its code tells the delta:
//   0000010010120250528V1DL4  VOL DOLAR DELTA0003400023+00000148000000M00034
import { describePlace, type Place, refuse } from '../../base/problems.js';
import { addDays, type IsoDate } from '../../calendar/date.js';
import type { SurfacePoint } from '../../options/surface.js';
import type { Source } from '../files/source.js';
import { eachLine, headText } from '../files/text.js';
import { parseDate } from '../table/moments.js';
import { eachRecord } from './fixed-width.js';

export interface PublishedSurface {
  readonly date: IsoDate;
  readonly points: readonly SurfacePoint[];
}

interface Node {
  readonly date: IsoDate;
  readonly contract: string;
  /** A call's, in percent. */
  readonly delta: number;
  readonly calendarDays: number;
  /** As the file writes it. */
  readonly volatility: number;
  readonly place: Place;
}

/** By the first two characters of a node's code. The other families' options have no model here. */
const CONTRACTS: Readonly<Partial<Record<string, string>>> = {
  BG: 'BGI',
  CA: 'ICF',
  CC: 'CCM',
  DL: 'DOL',
  ET: 'ETH',
  F1: 'D11',
  F2: 'D12',
  F3: 'D13',
  F4: 'D14',
  IN: 'IND',
  OZ: 'OZ1',
  SF: 'SFI',
  SU: 'ACF',
  TS: 'IDI',
};

/** Of DL1 to DL9. */
const DOLLAR_DELTAS = [1, 37, 10, 25, 50, 75, 90, 63, 99];

const SUPVOL_START = /^\d{8};.*\r?\n\w{3};.*\bDELTA\b/i;
const SUPVOL_ROW = /^(\w{2})\w;[^;]*\bDELTA +(\d{1,2}) *;\d+;(\d+);(\d{21})$/i;
const TAXA_V1_START = /^\d{19}V1.{20}\d{10}[+-]\d{14}/;

export function isPublishedSurface(source: Source): boolean {
  const start = headText(source, 1024);
  return SUPVOL_START.test(start) || TAXA_V1_START.test(start);
}

async function readSupVol(source: Source): Promise<Node[]> {
  const date =
    parseDate(headText(source, 1024).slice(0, 8)) ??
    refuse('the file does not start with its date; download it again', { file: source.name, line: 1 });
  const nodes: Node[] = [];
  await eachLine(source, (text, line) => {
    if (line === 1 || text.replace('\x1a', '').trim() === '') return;
    const place = { file: source.name, line };
    const [, family = '', delta, days, volatility] =
      SUPVOL_ROW.exec(text.trim()) ??
      refuse(
        'the line is truncated, or is not a code, a delta, two terms and a volatility; download the file again',
        place,
      );
    const contract = CONTRACTS[family.toUpperCase()];
    if (contract)
      nodes.push({
        date,
        contract,
        delta: Number(delta),
        calendarDays: Number(days),
        volatility: Number(volatility),
        place,
      });
  });
  return nodes;
}

async function readTaxaV1(source: Source): Promise<Node[]> {
  const nodes: Node[] = [];
  await eachRecord(source, 67, (record) => {
    const [, number] = /^DL([1-9])$/.exec(record.text(22, 26)) ?? [];
    const delta = DOLLAR_DELTAS[Number(number) - 1];
    if (delta === undefined) return;
    nodes.push({
      date: record.date(12),
      contract: 'DOL',
      delta,
      calendarDays: Number(record.digits(42, 46)),
      volatility: record.decimal(53, 66, '0').toNumber(),
      place: record.place,
    });
  });
  return nodes;
}

export async function readPublishedSurface(source: Source): Promise<PublishedSurface> {
  const nodes = await (TAXA_V1_START.test(headText(source, 1024)) ? readTaxaV1(source) : readSupVol(source));
  const [first] = nodes;
  if (!first)
    refuse('it has no volatilities of an option that has a model; check the file', { file: source.name });
  const points = nodes.map(({ date, contract, delta, calendarDays, volatility, place }) => {
    if (date !== first.date)
      refuse(
        `this line is of ${date}, but ${describePlace(first.place)} is of ${first.date}; keep one day`,
        place,
      );
    if (delta === 0 || !(volatility > 0 && volatility < 1e10))
      refuse('the delta or the volatility is impossible; download the file again', place);
    return {
      contract,
      expiry: addDays(date, calendarDays),
      delta: delta / 100,
      volatility: volatility / 1e9,
      place,
    };
  });
  return { date: first.date, points };
}
