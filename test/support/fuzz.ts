import fc from 'fast-check';
import { vi } from 'vitest';
import { Scanner } from '../../src/inputs/market/scanner/scanner.js';

/** `npm run fuzz` multiplies the runs, and takes a new seed each time. */
const TIMES = Number(process.env.FUZZ ?? 0);
export const runs = (numRuns, seed) => (TIMES ? { numRuns: numRuns * TIMES } : { numRuns, seed });
export const FUZZ_TIMEOUT = 120_000 * (1 + TIMES);

export const mostly = (usual, ...others) =>
  fc.oneof(
    { weight: 12, arbitrary: typeof usual === 'object' ? usual : fc.constant(usual) },
    fc.constantFrom(...others),
  );

export const mutations = (...texts) =>
  fc.array(
    fc.record({
      row: fc.nat(),
      at: fc.nat(),
      drop: fc.nat(30).map((n) => (n > 3 ? n % 2 : n * 20)),
      put: fc.constantFrom('', ';', ',', '-', 'x', '7', ' ', '\n', '.', ...texts),
    }),
    { maxLength: 2 },
  );

export function mutated(lines, changes) {
  const body = [...lines];
  for (const { row, at, drop, put } of body.length > 0 ? changes : []) {
    const line = body[row % body.length];
    const cut = at % (line.length + 1);
    body[row % body.length] = line.slice(0, cut) + put + line.slice(cut + drop);
  }
  return body;
}

/** A file as it comes out of an archive, in chunks of this size. */
export function chunked(name, text, size, encoding = 'utf8') {
  const bytes = Buffer.from(text, encoding);
  const chunks = Array.from({ length: Math.ceil(bytes.length / size) }, (_, i) =>
    bytes.subarray(i * size, (i + 1) * size),
  );
  return { name, base: name, path: name, head: bytes, chunks: () => chunks };
}

/** As where Node has no WebAssembly. */
export async function withoutScanner(read) {
  const open = vi.spyOn(Scanner, 'open').mockReturnValue(undefined);
  try {
    return await read();
  } finally {
    open.mockRestore();
  }
}
