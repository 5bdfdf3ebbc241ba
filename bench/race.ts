import { spawnSync } from 'node:child_process';
import { aligned } from '../src/outputs/text.js';

export interface Timing {
  readonly seconds: number;
  readonly megabytes: number;
  readonly output: string;
}

/** Node's arguments, or a function that first sets the scene, untimed, and then gives them. */
export type Command = string[] | (() => string[]);

export function once(command: Command): Timing {
  const args = typeof command === 'function' ? command() : command;
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync(
    process.execPath,
    ['--require', './bench/peak-memory.cjs', ...args],
    {
      encoding: 'utf8',
      maxBuffer: 2 ** 28,
    },
  );
  const seconds = (performance.now() - start) / 1000;
  // A replay that finds differences exits 4.
  if (status !== 0 && status !== 4)
    throw new Error(`${args.join(' ')} exited ${status}\n${(stdout + stderr).slice(-3000)}`);
  return { seconds, megabytes: Number(/^peak (\d+)/m.exec(stderr)?.[1]) / 1024, output: stdout };
}

/** Runs the commands in turn, so that a slow moment of the machine falls on all alike, and gives each one's median. */
export function race(rounds: number, commands: Record<string, Command>): Record<string, Timing> {
  const entries = Object.entries(commands);
  const timings = Array.from({ length: rounds }, () => entries.map(([, command]) => once(command)));
  const medians = entries.map(([name], i) => {
    const own = timings.map((round) => round[i]).sort((a, b) => a.seconds - b.seconds);
    return [name, { ...own[rounds >> 1], megabytes: Math.max(...own.map(({ megabytes }) => megabytes)) }] as const;
  });
  const rows = medians.map(([name, { seconds, megabytes }]) => [
    `  ${name}`,
    `${seconds.toFixed(3)} s`,
    `${megabytes.toFixed(0)} MB`,
  ]);
  console.log(aligned(rows, [1, 2]).join('\n'));
  return Object.fromEntries(medians);
}
