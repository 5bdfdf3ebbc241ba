// What the product is timed against: `node peers.js polars <file> <ticks|trades|books>`, or `<hash|inflate> <file>`.
// polars does only the window's weighted average by ticker, in floats, with no cancellations or checks.
import { createHash } from 'node:crypto';
import { createReadStream, openSync, readSync } from 'node:fs';
import { createInflateRaw } from 'node:zlib';

const OWN = { separator: ',', columns: ['ticker', 'time', 'price', 'quantity'] };
const LAYOUTS = {
  ticks: {
    separator: ';',
    columns: ['CodigoInstrumento', 'HoraFechamento', 'PrecoNegocio', 'QuantidadeNegociada'],
    window: [155_000_000, 160_000_000],
    shown: 'DOLM25',
  },
  trades: { ...OWN, window: ['15:50:00.000', '16:00:00.000'], shown: 'DOLM25' },
  books: { ...OWN, window: ['16:10:00', '16:19:59'], shown: 'DI1G27' },
};

const jobs = {
  async polars(file, { separator, columns, window: [from, to], shown }) {
    const { default: pl } = await import('nodejs-polars');
    const [, time, written, quantity] = columns.map((name) => pl.col(name));
    const price = separator === ';' ? written.str.replace(',', '.').cast(pl.Float64) : written;
    const frame = await pl
      .scanCSV(file, { sep: separator })
      .filter(time.gtEq(pl.lit(from)).and(time.ltEq(pl.lit(to))))
      .groupBy(columns[0])
      .agg(price.mul(quantity).sum().div(quantity.sum()).alias('average'))
      .collect();
    return frame.toRecords().find((row) => row[columns[0]] === shown).average;
  },

  /** A run's manifest names each input by its hash, so no run ends sooner than this. */
  hash(file) {
    const hash = createHash('sha256');
    const buffer = new Uint8Array(2 ** 18 + 64).subarray(64);
    const handle = openSync(file);
    for (let size; (size = readSync(handle, buffer));) hash.update(buffer.subarray(0, size));
    return hash.digest('hex');
  },

  /** The zip's one entry, inflated and thrown away, with large buffers as in the product. */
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

console.log(await jobs[process.argv[2]](process.argv[3], LAYOUTS[process.argv[4]]));
