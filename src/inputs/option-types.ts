// A program in plain JavaScript has no compiler to catch `dryrun` for `dryRun`, and an option that is passed over may
// publish what was only meant to be tried.
import * as v from 'valibot';
import { Findings, refuse } from '../base/problems.js';
import { didYouMean, quoted } from '../base/wording.js';

type Schema<T> = v.GenericSchema<T, unknown>;

/** What each option of a library function must be. The compiler holds it to the function's own type. */
export type OptionTypes<Options> = { readonly [Name in keyof Required<Options>]: Schema<Options[Name]> };

export const REQUIRED_TEXT = v.string('text');
export const REQUIRED_TEXTS: Schema<readonly string[]> = v.array(v.string('a list of texts'), 'a list of texts');
export const TEXT = v.optional(REQUIRED_TEXT);
export const TEXTS = v.optional(REQUIRED_TEXTS);
export const NUMBER = v.optional(v.union([v.number(), v.nan()], 'a number'));
export const SWITCH = v.optional(v.boolean('true or false'));
export const CALLBACK = v.optional(v.custom<() => void>((value) => typeof value === 'function', 'a function'));

/** Its own keys are checked by whoever reads it. */
export const OBJECT = v.optional(
  v.custom<object>((value) => typeof value === 'object' && !Array.isArray(value), 'an object'),
);

export function oneOf<const T extends string>(...choices: readonly T[]): Schema<T | undefined> {
  return v.optional(v.picklist(choices, `one of ${choices.join(', ')}`));
}

export function listOf<T extends string>(choices: readonly T[]): Schema<readonly T[] | undefined> {
  const expected = `a list of ${choices.join(', ')}`;
  return v.optional(v.array(v.picklist(choices, expected), expected));
}

export const CSV_STYLE = oneOf('plain', 'br');

export function allOfType<Name extends string, T>(
  names: readonly Name[],
  type: Schema<T>,
): Record<Name, Schema<T>> {
  return Object.fromEntries(names.map((name) => [name, type])) as Record<Name, Schema<T>>;
}

function shownValue(value: unknown): string {
  if (typeof value === 'string') return quoted(value);
  if (Array.isArray(value)) return 'this list';
  return typeof value === 'number' || typeof value === 'boolean' || value === null
    ? String(value)
    : `this ${typeof value}`;
}

/** Refuses, by name, each option that is unknown, absent or of the wrong type. */
export function checkOptions<Options>(options: Options, types: OptionTypes<Options>): void {
  const schemas: Readonly<Record<string, Schema<unknown>>> = types;
  const known = Object.keys(schemas);
  if (typeof options !== 'object' || options === null)
    refuse(`pass the options as an object, with ${known.join(', ')}`);
  const given = new Map<string, unknown>(Object.entries(options));
  const findings = new Findings();
  for (const name of [...given.keys()].filter((each) => !known.includes(each)))
    findings.problem(
      {},
      `${quoted(name)} is not an option${didYouMean(name, known) || `; the options are ${known.join(', ')}`}`,
    );
  for (const [name, schema] of Object.entries(schemas)) {
    const [issue] = v.safeParse(schema, given.get(name)).issues ?? [];
    if (issue && given.get(name) === undefined) findings.problem({}, `the option ${name} is missing; pass it`);
    else if (issue)
      findings.problem({}, `the option ${name} must be ${issue.message}, not ${shownValue(given.get(name))}`);
  }
  findings.throwIfProblems();
}
