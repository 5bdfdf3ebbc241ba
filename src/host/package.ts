import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

/** A file shipped with the package. This module sits two levels below its root, in src/, dist/ and the bundle. */
export function packaged(path: string): string {
  return fileURLToPath(new URL(`../../${path}`, import.meta.url));
}

export const VERSION = (JSON.parse(readFileSync(packaged('package.json'), 'utf8')) as { version: string }).version;
