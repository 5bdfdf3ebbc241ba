import { workerData } from 'node:worker_threads';
import { DayReplayer, type ReplayedDay, thaw } from './day.js';

// Tinypool puts its own data first.
const [, setup] = workerData as [unknown, string];
const replayer = new DayReplayer(thaw(setup));

export default function replayDay(task: string): Promise<ReplayedDay> {
  return replayer.replay(thaw(task));
}
