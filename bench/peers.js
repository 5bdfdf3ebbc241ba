// One peer's timed job: `node peers.js <duckdb|polars|inflate> <file>`.
// The dataframe engines do only the window average by ticker, in floats, with no cancellations or checks.
import { createReadStream, openSync, readSync } from 'node:fs';
import { createInflateRaw } from 'node:zlib';

const [FROM, TO] = [155_000_000, 160_000_000];

const jobs = {
  async duckdb(file) {
    const { DuckDBInstance } = await import('@duckdb/node-api');
    const connection = await (await DuckDBInstance.create()).connect();
    const result = await connection.runAndReadAll(`
      SELECT CodigoInstrumento, sum(PrecoNegocio * QuantidadeNegociada) / sum(QuantidadeNegociada)
      FROM read_csv('${file}', delim = ';', decimal_separator = ',', header = true,
                    types = { PrecoNegocio: 'DOUBLE', HoraFechamento: 'INTEGER' })
      WHERE HoraFechamento BETWEEN ${FROM} AND ${TO} GROUP BY 1`);
    return result.getRows().find(([ticker]) => ticker === 'DOLM25')[1];
  },

  async polars(file) {
    const { default: pl } = await import('nodejs-polars');
    const [price, quantity, time] = [
      pl.col('PrecoNegocio').str.replace(',', '.').cast(pl.Float64),
      pl.col('QuantidadeNegociada'),
      pl.col('HoraFechamento'),
    ];
    const frame = await pl
      .scanCSV(file, { sep: ';' })
      .filter(time.gtEq(FROM).and(time.ltEq(TO)))
      .groupBy('CodigoInstrumento')
      .agg(price.mul(quantity).sum().div(quantity.sum()).alias('average'))
      .collect();
    return frame.toRecords().find((row) => row.CodigoInstrumento === 'DOLM25').average;
  },

  /** The zip's one entry, inflated and thrown away, with the same large buffers as the product. */
  async inflate(file) {
    const header = new DataView(new ArrayBuffer(30));
    readSync(openSync(file), header);
    const start = 30 + header.getUint16(26, true) + header.getUint16(28, true);
    const inflater = createInflateRaw({
      chunkSize: 2 ** 20,
      readableHighWaterMark: 2 ** 22,
      writableHighWaterMark: 2 ** 21,
    });
    let bytes = 0;
    for await (const chunk of createReadStream(file, { start, highWaterMark: 2 ** 20 }).pipe(inflater))
      bytes += chunk.length;
    return bytes;
  },
};

console.log(await jobs[process.argv[2]](process.argv[3]));
