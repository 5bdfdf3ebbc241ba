const PORTUGUESE =
  'DataReferencia;CodigoInstrumento;AcaoAtualizacao;PrecoNegocio;QuantidadeNegociada;HoraFechamento;CodigoIdentificadorNegocio;TipoSessaoPregao;DataNegocio;CodigoParticipanteComprador;CodigoParticipanteVendedor';

/** The three headers of B3's trade-by-trade file. */
export const HEADERS = [
  'RptDt;TckrSymb;UpdActn;GrssTradAmt;TradQty;NtryTm;TradId;TradgSsnId;TradDt',
  PORTUGUESE,
  `${PORTUGUESE};TipoDoCanal`,
];
