import { setImmediate } from 'node:timers/promises';
import type { IsoDate } from '../../calendar/date.js';
import { packaged } from '../../host/package.js';
import { type Batch, type ReplayedBatch, Replayer, type ReplaySetup } from './day.js';
import { freeze } from './transfer.js';

/**
 * Batches are independent, so the results are the same, and in the same order, for any number of threads. This thread
 * is one of them. `batches` is emptied as it goes, so that the prices of ten years are not all held to the end.
 */
export async function replayBatches(
  setup: ReplaySetup,
  batches: Batch[],
  jobs: number,
  onDay: (date: IsoDate) => void,
): Promise<ReplayedBatch[]> {
  const workers = Math.min(jobs, batches.length) - 1;
  const pool =
    workers > 0 &&
    new (await import('tinypool')).Tinypool({
      filename: packaged('dist/commands/replay/worker.js'),
      minThreads: workers,
      maxThreads: workers,
      workerData: freeze(setup),
    });
  const replayed: ReplayedBatch[] = [];
  let taken = 0;
  const lane = async (replay: (batch: Batch) => Promise<ReplayedBatch>): Promise<void> => {
    for (let batch; (batch = batches.shift());) replayed[taken++] = await replay(batch);
  };
  const replayer = new Replayer(setup);
  const here = async (batch: Batch): Promise<ReplayedBatch> => {
    // Lets the workers' results in, and their next batches out.
    await setImmediate();
    return replayer.replay(batch, onDay);
  };
  const inWorker = async (batch: Batch): Promise<ReplayedBatch> => {
    const result = await ((pool && pool.run(freeze(batch))) as Promise<ReplayedBatch>);
    for (const { date } of batch) onDay(date);
    return result;
  };
  try {
    // Two lanes to a worker where there is work enough, so that it has its next batch waiting.
    const lanes = batches.length > 4 * jobs ? 2 * workers : workers;
    await Promise.all([here, ...Array.from({ length: lanes }, () => inWorker)].map(lane));
  } finally {
    batches.length = 0;
    if (pool) await pool.destroy();
  }
  return replayed;
}
