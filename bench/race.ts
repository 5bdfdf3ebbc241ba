import { spawnSync } from 'node:child_process';
import { aligned } from '../src/outputs/text.js';

export interface Timing {
  readonly seconds: number;
  readonly megabytes: number;
  readonly output: string;
}

function once([command, ...args]: string[]): Timing {
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync(command, args, { encoding: 'utf8' });
  const seconds = (performance.now() - start) / 1000;
  // A replay that finds differences exits 4.
  if (status !== 0 && status !== 4) throw new Error(`${args.join(' ')} exited ${status}\n${stdout}${stderr}`);
  return { seconds, megabytes: Number(/^peak (\d+)/m.exec(stderr)?.[1]) / 1024, output: stdout };
}

/** Runs the commands in turn, so that a slow moment of the machine falls on all alike, and gives each one's median. */
export function race<Name extends string>(rounds: number, commands: Record<Name, string[]>): Record<Name, Timing> {
  const entries = Object.entries<string[]>(commands);
  const timings = Array.from({ length: rounds }, () => entries.map(([, command]) => once(command)));
  const medians = entries.map(([name], i) => {
    const own = timings.map((round) => round[i]).sort((a, b) => a.seconds - b.seconds);
    return [name, { ...own[rounds >> 1], megabytes: Math.max(...own.map(({ megabytes }) => megabytes)) }] as const;
  });
  const rows = medians.map(([name, { seconds, megabytes }]) => [
    `  ${name}`,
    `${seconds.toFixed(3)} s`,
    megabytes ? `${megabytes.toFixed(0)} MB` : '',
  ]);
  console.log(aligned(rows, [1, 2]).join('\n'));
  return Object.fromEntries(medians) as Record<Name, Timing>;
}

export function target(what: string, value: number, most: number): void {
  console.log(
    `  ${value <= most ? 'met   ' : 'MISSED'} ${what}: ${Number(value.toPrecision(3))} (at most ${most})`,
  );
}
