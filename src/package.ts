import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

/** A file shipped with the package. Both src/ and dist/ sit one level below its root. */
export function packaged(path: string): string {
  return fileURLToPath(new URL(`../${path}`, import.meta.url));
}

export const VERSION = (JSON.parse(readFileSync(packaged('package.json'), 'utf8')) as { version: string }).version;
