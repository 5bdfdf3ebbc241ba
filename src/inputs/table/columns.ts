import { memoized, RECENT } from '../../base/collections.js';

/** Lower case, without accents, punctuation or a unit in brackets: `Preço de Ajuste (R$)` is `precodeajuste`. */
export function folded(text: string): string {
  return text
    .normalize('NFD')
    .toLowerCase()
    .replace(/[(\uff08].*[)\uff09]|\[.*\]|[^a-z0-9]/g, '');
}

/** Other names for a column, folded. A layout's own names are tried first. */
// prettier-ignore
const ALIASES: Readonly<Record<string, string>> = {
  ticker: 'symbol simbolo codigo ativo instrumento instrument codigoinstrumento codigodenegociacao papel serie',
  contract: 'contrato mercadoria commodity produto',
  maturity: 'vencimento vct vcto venc vencto',
  expiry: 'expiration datadevencimento datavencimento vencimento',
  date: 'data pregao datapregao datadopregao datareferencia datadereferencia datanegocio tradedate dia datadonegocio datadenegocio datanegociacao datadanegociacao datadenegociacao dtnegocio dtpregao dtreferencia datamovimento tradingdate businessdate refdate',
  time: 'hora horario timestamp datahora datetime horanegocio',
  price: 'preco taxa rate preconegocio cotacao',
  quantity: 'quantidade qtd qtde qty contratos quantidadenegociada',
  settlement: 'ajuste precodeajuste precoajuste ajusteatual precodeajusteatual taxadeajuste settlementprice price preco taxa rate',
  pu: 'precounitario unitprice',
  traded_contracts: 'contratosnegociados volume',
  open_interest: 'contratosemaberto posicoesemaberto',
  side: 'lado ponta cv compravenda',
  level: 'nivel',
  modified: 'modificado modificacao alterado alteracao ultimaalteracao ultimamodificacao',
  id: 'numero negocio numeronegocio numerodonegocio tradeid',
  phase: 'fase',
  direct: 'direto',
  buyer: 'comprador corretoracompradora agentecomprador',
  seller: 'vendedor corretoravendedora agentevendedor',
  cancelled: 'cancelado canceled',
  name: 'nome indicador indicator',
  value: 'valor',
  key: 'chave',
  reason: 'motivo justificativa razao',
  author: 'autor responsavel',
  informant: 'informante',
  index: 'indice',
  account: 'conta participante',
  factor: 'fator',
  cash: 'provento proventos',
  calendar: 'calendario',
  month: 'mes',
  last: 'ultimo ultimopreco',
  bid: 'compra ofertadecompra',
  ask: 'venda ofertadevenda offer',
  bid_quantity: 'bidsize bidqty quantidadecompra qtdcompra',
  ask_quantity: 'asksize askqty offersize quantidadevenda qtdvenda',
  type: 'tipo',
  strike: 'exercicio precodeexercicio',
  volatility: 'volatilidade vol',
  form: 'forma',
  high: 'maxima maximo',
  low: 'minima minimo',
};

const foldedName = memoized(folded, undefined, RECENT);
const aliasesFor = memoized((column: string) => new Set(ALIASES[column]?.split(' ')));

/** Which of a layout's columns a heading names. */
export function columnOf(heading: string, columns: readonly string[]): string | undefined {
  if (/^[\d\s.,:-]*$/.test(heading)) return undefined;
  const word = foldedName(heading);
  return (
    columns.find((column) => foldedName(column) === word) ?? columns.find((column) => aliasesFor(column).has(word))
  );
}

/** Where the heading that layouts.yaml names is, or -1. Case, accents and punctuation count only to tell two apart. */
export function indexOfHeading(wanted: string, headings: readonly string[]): number {
  const exact = headings.indexOf(wanted.trim());
  if (exact >= 0) return exact;
  const plain = (heading: string): string => folded(heading.replace(/[()[\]]/g, ''));
  const word = plain(wanted);
  return word === '' ? -1 : headings.findIndex((heading) => plain(heading) === word);
}
