import { describeProblem, type Problem, type Warning } from '../base/problems.js';
import { printable } from '../outputs/text.js';
import type { Streams } from './streams.js';

export const EXIT = { done: 0, failed: 1, badInput: 2, unpriced: 3, differences: 4, waiting: 5 } as const;

type LogLine = [level: 'info' | 'warn' | 'error', fields: object, message: string];

const BAR = 24;
const REDRAW_MS = 100;

/** One invocation: results go to stdout; logs go to stderr, as JSON lines unless it is a terminal. */
export class Invocation {
  private ending?: { exit: number; message: string; fields: object; isExpected: boolean };
  isJson: boolean;
  command = '';
  private readonly lines: LogLine[] = [];
  private drawnAt = 0;
  private hasBar = false;

  constructor(private readonly streams: Streams) {
    this.isJson = !streams.stderr.isTTY;
  }

  /** Whether stdout goes to a program or a file, and not to a person. */
  get isPiped(): boolean {
    return !this.streams.stdout.isTTY;
  }

  print(lines: readonly string[]): void {
    this.write(`${printable(lines.join('\n'))}\n`);
  }

  write(text: string): void {
    this.clearProgress();
    this.streams.stdout.write(text);
  }

  /** Writes the log so far. It waits until now so that --help need not load the logger. */
  async flush(): Promise<void> {
    if (this.lines.length === 0) return;
    const { default: pino } = await import('pino');
    const options = {
      base: { command: this.command },
      timestamp: pino.stdTimeFunctions.isoTime,
      formatters: { level: (label: string) => ({ level: label }) },
    };
    const logger = pino(options, { write: (line) => void this.streams.stderr.write(line) });
    for (const [level, fields, message] of this.lines.splice(0)) logger[level](fields, message);
  }

  /** Ends the log, and gives the exit code. */
  async close(): Promise<number> {
    const lost = await this.streams.lostOutput?.();
    if (lost) {
      this.error('failure', {
        message: `stdout could not be written (${lost.message}); what was stored is intact`,
      });
      this.finish(EXIT.failed, 'failed', this.ending?.fields);
    }
    if (this.ending && this.isJson) {
      const { exit, message, fields, isExpected } = this.ending;
      this.log(isExpected ? 'info' : 'error', { code: 'finished', exit, ...fields }, message);
    }
    await this.flush();
    return this.ending?.exit ?? EXIT.done;
  }

  private log(...line: LogLine): void {
    this.lines.push(line);
  }

  private say(text: string): void {
    this.clearProgress();
    this.streams.stderr.write(`${printable(text)}\n`);
  }

  /** On a terminal a summary already shows them, unless stdout is data. */
  warn(warnings: readonly Warning[], isShown = true, fields: object = {}): void {
    for (const { code, message, contracts, accepted } of warnings) {
      if (this.isJson) this.log(accepted ? 'info' : 'warn', { code, contracts, accepted, ...fields }, message);
      else if (!isShown) this.say(`warning: ${message}`);
    }
  }

  info(code: string, message: string, fields: object = {}): void {
    if (this.isJson) this.log('info', { code, ...fields }, message);
  }

  error(code: string, problem: Problem, fields: object = {}): void {
    const { file, line, column } = problem;
    if (this.isJson) this.log('error', { code, file, line, column, ...fields }, describeProblem(problem));
    else this.say(`error: ${describeProblem(problem)}`);
  }

  /** The last line of every log, for alerting. */
  finish(exit: number, message: string, fields: object = {}, isExpected = exit === EXIT.done): void {
    this.ending = { exit, message, fields, isExpected };
    this.clearProgress();
  }

  readonly onProgress = (label: string, done?: number): void => {
    const { stderr } = this.streams;
    const now = performance.now();
    const isFirstBar = done !== undefined && !this.hasBar;
    if (!stderr.isTTY || this.isJson || (now - this.drawnAt < REDRAW_MS && !isFirstBar)) return;
    [this.drawnAt, this.hasBar] = [now, done !== undefined];
    const bar =
      done === undefined
        ? ''
        : `[${'#'.repeat(Math.round(done * BAR)).padEnd(BAR, '.')}] ${Math.floor(done * 100)}% `;
    stderr.write(`\r\x1b[K${printable(bar + label).slice(0, (stderr.columns || 80) - 1)}`);
  };

  private clearProgress(): void {
    if (this.drawnAt > 0) this.streams.stderr.write('\r\x1b[K');
    this.drawnAt = 0;
  }
}
