import { parentPort, workerData } from 'node:worker_threads';
import { type Job, scanParts } from './parts.js';

const harvest = scanParts(workerData as Job);
parentPort?.postMessage(
  harvest,
  harvest.symbols.flatMap(({ blocks }) => blocks.map(({ buffer }) => buffer as ArrayBuffer)),
);
