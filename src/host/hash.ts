import { createHash } from 'node:crypto';
import { readFileSync, statSync } from 'node:fs';
import { inThread } from './threads.js';

/** From this size, hashing takes longer than starting a thread for it. */
const THREAD_FROM_BYTES = 16 * 1024 * 1024;

export function sha256(content: string | Buffer): string {
  return createHash('sha256').update(content).digest('hex');
}

/** A large file is hashed on another core, from now until the result is asked for. */
export function startHashing(path: string): { readonly result: Promise<string> } {
  if (statSync(path).size >= THREAD_FROM_BYTES) return inThread<string>('host/hash-worker.cjs', path);
  return { result: Promise.resolve(sha256(readFileSync(path))) };
}
