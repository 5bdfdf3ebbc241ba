import { errorCode } from '../base/problems.js';

interface Stream {
  write(text: string): unknown;
  readonly isTTY?: boolean;
  readonly columns?: number;
}

/** Injectable, so that the command line is tested in process. */
export interface Streams {
  readonly stdout: Stream;
  readonly stderr: Stream;
  /** Waits for what was written to stdout, and gives the error if it was lost. */
  readonly lostOutput?: () => Promise<Error | undefined>;
}

/** A reader that stops early, as `head` does, is no failure; nor is a log that nobody can be given. */
export function processStreams(): Streams {
  const { stdout, stderr } = process;
  const writes: Promise<Error | null | undefined>[] = [];
  for (const stream of [stdout, stderr]) stream.on('error', () => {});
  return {
    stdout: {
      isTTY: stdout.isTTY,
      write: (text) => writes.push(new Promise((resolve) => stdout.write(text, resolve))),
    },
    stderr,
    lostOutput: async () => {
      const first = (await Promise.all(writes)).find(Boolean) ?? undefined;
      return ['EPIPE', 'EOF', 'ECONNRESET'].includes(errorCode(first) ?? '') ? undefined : first;
    },
  };
}
