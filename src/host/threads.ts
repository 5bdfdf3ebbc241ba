import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { packaged } from './package.js';

/** Runs a compiled module that posts one message. Until its result is asked for, it does not keep the process alive. */
export function inThread<T>(module: string, workerData: unknown): { readonly result: Promise<T> } {
  const worker = new Worker(packaged(`dist/${module}`), { workerData, execArgv: [] });
  const posted = once(worker, 'message') as Promise<[T]>;
  // A failure is seen by whoever asks for the result, and by nobody if the job was dropped.
  posted.catch(() => {});
  worker.unref();
  return {
    get result() {
      worker.ref();
      return posted.then(([message]) => message);
    },
  };
}
