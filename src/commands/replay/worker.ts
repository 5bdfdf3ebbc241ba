import { workerData } from 'node:worker_threads';
import { type ReplayedBatch, Replayer } from './day.js';
import { thaw } from './transfer.js';

// Tinypool puts its own data first.
const [, setup] = workerData as [unknown, string];
const replayer = new Replayer(thaw(setup));

export default function replayBatch(batch: string): Promise<ReplayedBatch> {
  return replayer.replay(thaw(batch));
}
