import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

/** A file shipped with the package. This module sits two levels below its root, in src/, dist/ and the bundle. */
export function packaged(path: string): string {
  return fileURLToPath(new URL(`../../${path}`, import.meta.url));
}

export function readPackaged(path: string): Buffer<ArrayBuffer> {
  return readFileSync(packaged(path));
}

export const VERSION = (JSON.parse(readPackaged('package.json').toString()) as { version: string }).version;
