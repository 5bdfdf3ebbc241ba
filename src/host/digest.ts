import { createHash } from 'node:crypto';

/** A short name for some content, by which a change in it is seen. */
export function digestOf(...parts: unknown[]): string {
  return createHash('sha256').update(JSON.stringify(parts)).digest('hex').slice(0, 16);
}
