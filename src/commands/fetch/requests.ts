import { addDays, addMonths, dayOf, type IsoDate, type Month, monthOf } from '../../calendar/date.js';
import type { Format } from '../../inputs/format.js';
import { OLINDA_PTAX } from '../../inputs/open-data/olinda-ptax.js';
import { SGS, SGS_SERIES } from '../../inputs/open-data/sgs.js';
import { IPCA_INDEX, SIDRA_IPCA } from '../../inputs/open-data/sidra-ipca.js';

export type Series = 'PTAX' | 'CDI' | 'SELIC' | 'IPCA';

export interface Range {
  readonly from: IsoDate;
  readonly to: IsoDate;
}

export interface SeriesRequest extends Range {
  readonly series: Series;
  readonly origin: string;
  /** With the query. */
  readonly path: string;
  readonly format: Format;
  /** The start of its file's name. An SGS reply is told by nothing else. */
  readonly stem: string;
}

/** SGS refuses more than ten years of a daily series. This is under ten, however they are counted. */
const MOST_SGS_DAYS = 3649;

/** Until the 15th, the pro-rata IPCA starts from the index of two months before. */
const IPCA_MONTHS_BEFORE = 2;

function ptax({ from, to }: Range): SeriesRequest {
  const monthFirst = (date: IsoDate): string => `'${date.slice(5)}-${date.slice(0, 4)}'`;
  const resource = 'CotacaoDolarPeriodo(dataInicial=@dataInicial,dataFinalCotacao=@dataFinalCotacao)';
  const query = `@dataInicial=${monthFirst(from)}&@dataFinalCotacao=${monthFirst(to)}&$format=json`;
  const [origin, path] = [
    'https://olinda.bcb.gov.br',
    `/olinda/servico/PTAX/versao/v1/odata/${resource}?${query}`,
  ];
  return { series: 'PTAX', from, to, origin, path, format: OLINDA_PTAX, stem: 'ptax' };
}

function overnightRate(series: 'CDI' | 'SELIC', range: Range): SeriesRequest[] {
  const dayFirst = (date: IsoDate): string => date.split('-').reverse().join('/');
  const [number, requests]: [string, SeriesRequest[]] = [SGS_SERIES[series], []];
  for (let { from } = range; from <= range.to; from = addDays(from, MOST_SGS_DAYS + 1)) {
    const limit = addDays(from, MOST_SGS_DAYS);
    const to = limit < range.to ? limit : range.to;
    const path = `/dados/serie/bcdata.sgs.${number}/dados?formato=json&dataInicial=${dayFirst(from)}&dataFinal=${dayFirst(to)}`;
    const stem = `${series.toLowerCase()}.sgs.${number}`;
    requests.push({ series, from, to, origin: 'https://api.bcb.gov.br', path, format: SGS, stem });
  }
  return requests;
}

function ipca({ from, to }: Range, today: IsoDate): SeriesRequest {
  const code = (month: Month): string => month.replace('-', '');
  const ordinal = (month: Month): number => Number(month.slice(0, 4)) * 12 + Number(month.slice(5));
  const [first, last] = [addMonths(monthOf(from), -IPCA_MONTHS_BEFORE), monthOf(to)];
  // What SIDRA answers for a month that is not out is not known, so none is named that may not be.
  const period =
    last < addMonths(monthOf(today), -1)
      ? `${code(first)}-${code(last)}`
      : `last%20${ordinal(monthOf(today)) - ordinal(first)}`;
  const path = `/values/t/${IPCA_INDEX.table}/n1/all/v/${IPCA_INDEX.variable}/p/${period}`;
  const origin = 'https://apisidra.ibge.gov.br';
  return { series: 'IPCA', from: dayOf(first, 1), to, origin, path, format: SIDRA_IPCA, stem: 'ipca' };
}

/** What to ask each service, within its limits. */
export function requestsFor(range: Range, today: IsoDate): SeriesRequest[] {
  return [ptax(range), ...overnightRate('CDI', range), ...overnightRate('SELIC', range), ipca(range, today)];
}
