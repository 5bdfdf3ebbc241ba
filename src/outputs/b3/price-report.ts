// B3's simplified price report, BVBG.187: UTF-8 XML, with a header and then one message for each instrument.
//
//   <PricRpt>
//     <TradDt><Dt>2025-05-28</Dt></TradDt>
//     <SctyId><TckrSymb>DOLM25</TckrSymb></SctyId> …
//     <FinInstrmAttrbts><AdjstdQt Ccy="BRL">5660.5</AdjstdQt><AdjstdQtStin>F</AdjstdQtStin> …
import { DateTime } from 'luxon';
import type { Contract } from '../../instruments/contract.js';
import { shareOf } from '../../instruments/ticker.js';
import { OWN_SENDER } from '../../inputs/own-export.js';
import { type B3Export, type B3Quote, isSwap } from './quotes.js';

const REPORT = 'BVBG.187.01';
const MESSAGE = 'BVMF.217.01';
const SCHEMAS =
  'xmlns:xsd="http://www.w3.org/2001/XMLSchema" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"';

/** Lines of XML. Only tickers, dates and numbers go in, so nothing needs escaping. */
type Xml = readonly string[];

/** `tag` is the element's name, with any attributes after it. */
function element(tag: string, ...children: readonly Xml[]): Xml {
  const [name] = tag.split(' ');
  const inside = children.flat().map((line) => `  ${line}`);
  return inside.length > 0 ? [`<${tag}>`, ...inside, `</${name}>`] : [`<${tag}/>`];
}

/** B3 leaves out a field that has no value. */
function field(name: string, value: string | number | undefined, attributes = ''): Xml {
  return value === undefined ? [] : [`<${name}${attributes}>${value}</${name}>`];
}

/** The file's header and a message's header have the same two codes, in opposite orders. */
function party(role: 'Fr' | 'To', header: 'file' | 'message'): Xml {
  const codes = [field('Issr', 40), element('SchmeNm', field('Prtry', 39))];
  const id = field('Id', role === 'Fr' ? OWN_SENDER : 'PUBLIC');
  const other = element('Othr', id, ...(header === 'file' ? codes : codes.reverse()));
  return element(role, element('OrgId', element('Id', element('OrgId', other))));
}

/** The units of a point that B3 labels otherwise. It labels a coupon's PU in reais. */
const CURRENCIES: Readonly<Record<string, string>> = { PTAX: 'USD', 'PTAX(t-1)': 'BRL', IPCA: 'BRL', CNH: 'CNY' };

function currencyOf({ point }: Contract): string {
  const unit = point?.unit ?? 'BRL';
  return CURRENCIES[unit] ?? unit.slice(0, 3);
}

function prices({ maturity: { contract }, price, rate, previousPrice, previousRate }: B3Quote): Xml {
  const currency = ` Ccy="${currencyOf(contract)}"`;
  // F is final. U is updated: by a day's interest, or for a share's events, whether or not there were any.
  const previousStatus = contract.unitPrice || shareOf(contract.code) ? 'U' : 'F';
  return element(
    'FinInstrmAttrbts',
    field('AdjstdQt', price, currency),
    field('AdjstdQtTax', rate, currency),
    field('AdjstdQtStin', (price ?? rate) && 'F'),
    field('PrvsAdjstdQt', previousPrice, currency),
    field('PrvsAdjstdQtTax', previousRate, currency),
    field('PrvsAdjstdQtStin', (previousPrice ?? previousRate) && previousStatus),
  );
}

function message(quote: B3Quote, id: string, { date, created }: B3Export): Xml {
  return element(
    'BizGrp',
    element(
      `AppHdr ${SCHEMAS} xmlns="urn:iso:std:iso:20022:tech:xsd:head.001.001.01"`,
      field('BizMsgIdr', id),
      field('MsgDefIdr', MESSAGE),
      field('CreDt', `${created.slice(0, 19)}Z`),
      party('Fr', 'message'),
      party('To', 'message'),
    ),
    element(
      `Document ${SCHEMAS} xmlns="urn:bvmf.217.01.xsd"`,
      element(
        'PricRpt',
        element('TradDt', field('Dt', date)),
        element('SctyId', field('TckrSymb', quote.maturity.ticker)),
        element(
          'FinInstrmId',
          // B3's own number for the instrument is not known.
          element('OthrId', element('Id'), element('Tp', field('Prtry', 8))),
          element('PlcOfListg', field('MktIdrCd', 'BVMF')),
        ),
        element('TradDtls'),
        prices(quote),
      ),
    ),
  );
}

/** An identifier of B3's length, 35 characters. The file's own has the number zero. */
function identifier(date: string, number: number): string {
  return `B3SETTLE${date.replaceAll('-', '')}${`${number}`.padStart(19, '0')}`;
}

/** The name of the file inside B3's zip. */
export function priceReportName(date: string): string {
  return `${REPORT}_${identifier(date, 0)}.xml`;
}

export function priceReport(run: B3Export): string {
  // B3's report has no price for a swap.
  const quotes = run.quotes.filter(({ maturity }) => !isSwap(maturity));
  const created = DateTime.fromISO(run.created, { zone: 'America/Sao_Paulo' }).toISO()?.slice(0, 19);
  const header = element(
    'BizGrpDesc',
    party('Fr', 'file'),
    party('To', 'file'),
    element(
      'BizGrpDtls',
      field('BizGrpIdr', identifier(run.date, 0)),
      field('TtlNbOfMsg', quotes.length),
      field('BizGrpTp', REPORT),
      field('CreDtAndTm', created),
    ),
    element('MsgTpDef', field('MsgDefIdr', MESSAGE), field('NbOfMsg', quotes.length)),
  );
  const messages = quotes.map((quote, i) => message(quote, identifier(run.date, i + 1), run));
  const document = element(
    `Document ${SCHEMAS} xsi:schemaLocation="urn:bvmf.052.01.xsd bvmf.052.01.xsd" xmlns="urn:bvmf.052.01.xsd"`,
    element('BizFileHdr', element('Xchg', header, ...messages)),
  );
  return ['<?xml version="1.0" encoding="utf-8"?>', `<!-- ${run.mark} -->`, ...document, ''].join('\n');
}
