import { calendarsOn } from '../../calendar/calendars.js';
import { addDays, addMonths, dayOf, type IsoDate, type Month, monthOf } from '../../calendar/date.js';
import type { Format } from '../../inputs/format.js';
import { ANBIMA_BONDS } from '../../inputs/open-data/anbima-bonds.js';
import { IBGE_AGGREGATES } from '../../inputs/open-data/ibge-aggregates.js';
import { IPCA_INDEX } from '../../inputs/open-data/ipca.js';
import { OLINDA_PTAX } from '../../inputs/open-data/olinda-ptax.js';
import { SGS_SERIES } from '../../inputs/open-data/sgs-series.js';
import { SGS } from '../../inputs/open-data/sgs.js';
import { SIDRA_IPCA } from '../../inputs/open-data/sidra-ipca.js';

export const DEFAULT_SERIES = ['PTAX', 'CDI', 'SELIC', 'IPCA'] as const;
export const ALL_SERIES = [...DEFAULT_SERIES, 'NTNB'] as const;
export type SeriesName = (typeof ALL_SERIES)[number];

export interface DateRange {
  readonly from: IsoDate;
  readonly to: IsoDate;
}

export interface Address {
  readonly origin: string;
  /** With the query. */
  readonly path: string;
  /** The format of a sound reply. */
  readonly format: Format;
}

export interface SeriesRequest extends DateRange {
  readonly series: SeriesName;
  /** Services that hold the same figures. Each is asked only if those before it failed. */
  readonly addresses: readonly Address[];
  /** The name to store the reply under. Only its name tells which series an SGS reply holds. */
  readonly fileName: string;
  /** The address is a text file for one day, so status 404 means that the day has none. */
  readonly isDailyFile?: boolean;
}

/** SGS refuses more than ten years of a daily series. This is under ten, however they are counted. */
const MOST_SGS_DAYS = 3649;

/** Until the 15th, the pro-rata IPCA starts from the index of two months before. */
const IPCA_MONTHS_BEFORE = 2;

/** ANBIMA's site keeps the files of about this many business days. */
export const ANBIMA_DAYS = 5;

/** A range that ends today keeps one name as it grows, so that a nightly call does not fill the folder. */
function jsonName(stem: string, { from, to }: DateRange, today: IsoDate): string {
  return `${stem}_${from}_${to === today ? 'onwards' : to}.json`;
}

function ptax(range: DateRange, today: IsoDate): SeriesRequest[] {
  const monthFirst = (date: IsoDate): string => `'${date.slice(5)}-${date.slice(0, 4)}'`;
  const resource = 'CotacaoDolarPeriodo(dataInicial=@dataInicial,dataFinalCotacao=@dataFinalCotacao)';
  const query = `@dataInicial=${monthFirst(range.from)}&@dataFinalCotacao=${monthFirst(range.to)}&$format=json`;
  const path = `/olinda/servico/PTAX/versao/v1/odata/${resource}?${query}`;
  const addresses = [{ origin: 'https://olinda.bcb.gov.br', path, format: OLINDA_PTAX }];
  return [{ series: 'PTAX', ...range, addresses, fileName: jsonName('ptax', range, today) }];
}

function overnightRate(series: 'CDI' | 'SELIC', range: DateRange, today: IsoDate): SeriesRequest[] {
  const dayFirst = (date: IsoDate): string => date.split('-').reverse().join('/');
  const number = SGS_SERIES[series];
  const requests: SeriesRequest[] = [];
  for (let { from } = range; from <= range.to; from = addDays(from, MOST_SGS_DAYS + 1)) {
    const limit = addDays(from, MOST_SGS_DAYS);
    const to = limit < range.to ? limit : range.to;
    const path = `/dados/serie/bcdata.sgs.${number}/dados?formato=json&dataInicial=${dayFirst(from)}&dataFinal=${dayFirst(to)}`;
    const addresses = [{ origin: 'https://api.bcb.gov.br', path, format: SGS }];
    const fileName = jsonName(`${series.toLowerCase()}.sgs.${number}`, { from, to }, today);
    requests.push({ series, from, to, addresses, fileName });
  }
  return requests;
}

/** SIDRA answers some networks with a browser check, so IBGE's aggregates service stands behind it. */
function ipca({ from, to }: DateRange, today: IsoDate): SeriesRequest[] {
  const code = (month: Month): string => month.replace('-', '');
  const ordinal = (month: Month): number => Number(month.slice(0, 4)) * 12 + Number(month.slice(5));
  const { table, variable } = IPCA_INDEX;
  const first = addMonths(monthOf(from), -IPCA_MONTHS_BEFORE);
  const last = monthOf(to);
  // What IBGE answers for a month that is not out is not known, so recent months are counted and not named.
  const named = last < addMonths(monthOf(today), -1) ? `${code(first)}-${code(last)}` : undefined;
  const months = ordinal(monthOf(today)) - ordinal(first);
  const addresses = [
    {
      origin: 'https://apisidra.ibge.gov.br',
      path: `/values/t/${table}/n1/all/v/${variable}/p/${named ?? `last%20${months}`}`,
      format: SIDRA_IPCA,
    },
    {
      origin: 'https://servicodados.ibge.gov.br',
      path: `/api/v3/agregados/${table}/periodos/${named ?? -months}/variaveis/${variable}?localidades=N1[all]`,
      format: IBGE_AGGREGATES,
    },
  ];
  const range = { from: dayOf(first, 1), to };
  return [{ series: 'IPCA', ...range, addresses, fileName: jsonName('ipca', range, today) }];
}

/** One file for each of the range's last business days. */
function bondRates({ from, to }: DateRange): SeriesRequest[] {
  const { business } = calendarsOn(to);
  const days: IsoDate[] = [];
  for (let day = to; day >= from && days.length < ANBIMA_DAYS; day = business.previous(day))
    if (business.isOpen(day)) days.unshift(day);
  return days.map((day) => {
    const fileName = `ms${day.slice(2).replaceAll('-', '')}.txt`;
    const path = `/informacoes/merc-sec/arqs/${fileName}`;
    const addresses = [{ origin: 'https://www.anbima.com.br', path, format: ANBIMA_BONDS }];
    return { series: 'NTNB', from: day, to: day, addresses, fileName, isDailyFile: true };
  });
}

/** What to ask for each series, within its service's limits. */
export const REQUESTS: Readonly<Record<SeriesName, (range: DateRange, today: IsoDate) => SeriesRequest[]>> = {
  PTAX: ptax,
  CDI: (range, today) => overnightRate('CDI', range, today),
  SELIC: (range, today) => overnightRate('SELIC', range, today),
  IPCA: ipca,
  NTNB: bondRates,
};
