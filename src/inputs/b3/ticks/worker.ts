import { createHash } from 'node:crypto';
import { closeSync, openSync, readSync } from 'node:fs';
import { parentPort, workerData } from 'node:worker_threads';
import { type Harvest, type Job, scanParts } from './parts.js';

export interface WorkerResult {
  readonly hash: string;
  readonly harvest: Harvest;
}

/** A hash cannot be split between threads, so this one starts with it and then takes what parts are left. */
function hashOf(path: string): string {
  const [hash, buffer, file] = [createHash('sha256'), Buffer.allocUnsafeSlow(256 * 1024), openSync(path, 'r')];
  for (let size = readSync(file, buffer); size > 0; size = readSync(file, buffer))
    hash.update(buffer.subarray(0, size));
  closeSync(file);
  return hash.digest('hex');
}

const job = workerData as Job;
const result: WorkerResult = { hash: hashOf(job.path), harvest: scanParts(job) };
const blocks = result.harvest.listings.flatMap((listing) =>
  listing.blocks.map(({ buffer }) => buffer as ArrayBuffer),
);
parentPort?.postMessage(result, blocks);
