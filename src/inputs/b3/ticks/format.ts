import type { TradesFormat } from '../../format.js';

/** B3's trade-by-trade file. Its scanner is loaded only when there is one to read. */
export const TICKS: TradesFormat = {
  holds: 'trades',
  matches: (start) => /^(?=.*\b(AcaoAtualizacao|UpdActn)\b).*\b(CodigoInstrumento|TckrSymb)\b/im.test(start),
  read: async (...job) => (await import('./read.js')).readTicks(...job),
};
