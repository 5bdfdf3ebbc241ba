import type { Catalogue } from '../../day/catalogue.js';
import type { Informant } from '../../day/day.js';
import { tickerOfContract } from '../cells/tickers.js';
import { usersText } from '../cells/users-text.js';
import type { Source } from '../files/source.js';
import type { Reading } from '../reading.js';
import { readRows } from '../table/rows.js';

export function readInformants(
  sources: readonly Source[],
  catalogue: Catalogue,
  reading: Reading,
): Promise<Informant[]> {
  const layout = {
    name: 'informants',
    required: ['ticker', 'informant', 'casado'],
    optional: ['volume', 'date'],
    numbers: ['casado'],
    isSmall: () => true,
  };
  return readRows(sources, layout, reading, (row) => {
    const ticker = tickerOfContract(row, catalogue, 'DAP');
    const informant = usersText(row, 'informant');
    const casado = row.decimal('casado');
    if (casado.abs().gte(2))
      row.fail(
        `${casado.toFixed()} looks like basis points; give the casado in percentage points (0.05)`,
        'casado',
      );
    return [`${informant}'s ${ticker}`, { ticker, informant, casado, volume: row.optional('volume', 'count') }];
  });
}
