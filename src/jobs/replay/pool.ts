import { packaged } from '../../host/package.js';
import { DayReplayer, type DayTask, freeze, type ReplayedDay, type ReplaySetup } from './day.js';

/** Days are independent, so the results are the same, and in the same order, for any number of threads. */
export async function replayDays(
  setup: ReplaySetup,
  tasks: readonly DayTask[],
  jobs: number,
  onDone: (day: ReplayedDay) => void,
): Promise<ReplayedDay[]> {
  const threads = Math.min(jobs, tasks.length);
  const pool =
    threads > 1 &&
    new (await import('tinypool')).Tinypool({
      filename: packaged('dist/jobs/replay/worker.js'),
      minThreads: threads,
      maxThreads: threads,
      workerData: freeze(setup),
    });
  const here = new DayReplayer(setup);
  const days: ReplayedDay[] = [];
  const queue = tasks.entries();
  const lane = async (): Promise<void> => {
    for (const [index, task] of queue)
      onDone((days[index] = await (pool ? (pool.run(freeze(task)) as Promise<ReplayedDay>) : here.replay(task))));
  };
  try {
    // Twice the threads, so that each has its next day waiting.
    await Promise.all(Array.from({ length: pool ? threads * 2 : 1 }, lane));
  } finally {
    if (pool) await pool.destroy();
  }
  return days;
}
