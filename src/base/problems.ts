import { LIMITS } from './limits.js';

export interface Place {
  readonly file?: string;
  readonly line?: number;
  readonly column?: string;
}

/**
 * The problems that the program itself acts on.
 * - `truncated`: a file ends too soon, and may still be downloading.
 * - `not-kept`: a rerun needs market data that the stored run did not keep.
 * - `no-session`: B3 did not trade on the date.
 */
export type ProblemCode = 'truncated' | 'not-kept' | 'no-session';

/** Something wrong with the input. The message names the cure. */
export interface Problem extends Place {
  readonly message: string;
  readonly code?: ProblemCode;
  /** From `check`: an entry for `layouts.yaml` that would read an unknown table. */
  readonly draft?: string;
}

/** Something a person should look at. The code is stable, for alerting. */
export interface Warning {
  readonly code: string;
  readonly message: string;
  /** The contracts it concerns, where it concerns only some. */
  readonly contracts?: readonly string[];
  /** The maturities it concerns, which the report marks. */
  readonly tickers?: readonly string[];
  /** A standing condition that the user has accepted. */
  readonly accepted?: boolean;
}

export function describePlace({ file, line, column }: Place): string {
  const position = [file, line].filter((part) => part !== undefined).join(':');
  return column === undefined ? position : `${position} (${column})`;
}

export function describeProblem(problem: Problem): string {
  return problem.file === undefined ? problem.message : `${describePlace(problem)}: ${problem.message}`;
}

/** The user's mistake, as opposed to a bug or a failing machine. */
export class InputError extends Error {
  readonly code = 'B3_INPUT';

  constructor(readonly problems: readonly Problem[]) {
    super(problems.map(describeProblem).join('\n'));
    this.name = 'InputError';
  }
}

export function isRefusal(error: unknown, code: ProblemCode): error is InputError {
  return error instanceof InputError && error.problems.some((problem) => problem.code === code);
}

/** Nothing in place of a refusal: of any, or of one with this code. */
export async function unlessRefused<T>(work: Promise<T>, code?: ProblemCode): Promise<T | undefined> {
  try {
    return await work;
  } catch (error) {
    if (code ? isRefusal(error, code) : error instanceof InputError) return undefined;
    throw error;
  }
}

export function refuse(message: string, place: Omit<Problem, 'message'> = {}): never {
  throw new InputError([{ ...place, message }]);
}

/** Collects problems and warnings, so that one load reports everything that is wrong. */
export class Findings {
  readonly problems: Problem[] = [];
  readonly warnings: Warning[] = [];

  problem({ file, line, column, code }: Omit<Problem, 'message'>, message: string): void {
    this.problems.push({ file, line, column, message, ...(code && { code }) });
    if (this.problems.length === LIMITS.problems) {
      this.problems.push({ message: `stopped after ${LIMITS.problems} problems; fix these and run again` });
    }
    if (this.problems.length > LIMITS.problems) this.throwIfProblems();
  }

  warn(code: string, message: string, contracts?: readonly string[]): void {
    if (this.warnings.some((warning) => warning.message === message)) return;
    this.warnings.push(contracts ? { code, message, contracts } : { code, message });
  }

  warnAll(warnings: readonly Warning[]): void {
    for (const { code, message, contracts } of warnings) this.warn(code, message, contracts);
  }

  /** Runs a reader that may refuse its whole file, and carries on so that other files are checked too. */
  async attempt<T>(read: () => Promise<T>): Promise<T | undefined> {
    try {
      return await read();
    } catch (error) {
      if (!(error instanceof InputError) || this.problems.length > LIMITS.problems) throw error;
      this.problems.push(...error.problems);
      return undefined;
    }
  }

  async each<T>(items: Iterable<T>, read: (item: T) => Promise<unknown>): Promise<void> {
    for (const item of items) await this.attempt(() => read(item));
  }

  throwIfProblems(): void {
    if (this.problems.length > 0) throw new InputError(this.problems);
  }
}

export function errorCode(error: unknown): string | undefined {
  return error instanceof Error && 'code' in error && typeof error.code === 'string' ? error.code : undefined;
}

export function errorMessage(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export const BAD_INPUT_CODE = 'bad-input';
const MOST_PROBLEMS = 20;

/** For work that goes on without the files that have these problems. */
export function leftOut(problems: readonly Problem[]): Warning[] {
  const messages = problems.slice(0, MOST_PROBLEMS).map((problem) => `left out: ${describeProblem(problem)}`);
  if (problems.length > MOST_PROBLEMS) messages.push(`and ${problems.length - MOST_PROBLEMS} more problems`);
  return messages.map((message) => ({ code: BAD_INPUT_CODE, message }));
}
