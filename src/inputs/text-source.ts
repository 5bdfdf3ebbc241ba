import { basename } from 'node:path';
import type { Source } from './files/source.js';

/** Text made here, to be checked like a file that a user supplied. */
export function sourceOfText(name: string, text: string): Source {
  const bytes = Buffer.from(text);
  return { name, base: basename(name), path: name, head: bytes, chunks: () => [bytes] };
}
