import type { Command } from 'commander';
import { groupBy, unique } from '../base/collections.js';
import { InputError } from '../base/problems.js';
import { listed } from '../base/wording.js';
import type { NeededIndicator } from '../commands/check.js';
import { warningLines } from '../outputs/summary.js';
import { aligned, section } from '../outputs/text.js';
import { type DayFlags, dayOptions, examples, notATradingDay, withDayFlags } from './flags.js';
import { EXIT, type Invocation } from './invocation.js';

/** One line for each name and date, with its keys; a long run of dates shares a line. */
function indicatorLines(needed: readonly NeededIndicator[]): string[] {
  const rows = [...groupBy(needed, ({ name }) => name)].flatMap(([name, all]) => {
    const byDate = groupBy(all, ({ date }) => date);
    const dates = [...byDate.keys()].sort();
    const groups: [string, NeededIndicator[]][] =
      dates.length > 3 ? [[`${dates.length} days, ${dates[0]} to ${dates.at(-1)}`, all]] : [...byDate];
    return groups.map(([when, group]) => {
      const keys = unique(group.map(({ key }) => key)).join(' ');
      return [
        name,
        when,
        `for ${listed(unique(group.flatMap(({ contracts }) => contracts)), 5)}${keys && `; keys ${keys}`}`,
      ];
    });
  });
  return aligned(rows);
}

function printDrafts(drafts: readonly string[], invocation: Invocation): void {
  if (drafts.length > 0)
    invocation.print([
      '',
      '# To read the tables that were not recognised, correct this draft and save it as layouts.yaml.',
      ...drafts,
    ]);
}

export function addCheck(program: Command, invocation: Invocation): void {
  withDayFlags(
    program.command('check').description("validate a day's inputs and say what is missing; writes nothing"),
  )
    .addHelpText(
      'after',
      examples('check days/2025-05-28', 'check days/2025-05-28 --params annexes/2025-05.yaml --strict'),
    )
    .action(async (folder: string, flags: DayFlags) => {
      const { check } = await import('../commands/check.js');
      const { date, isTradingDay, inputs, maturities, unpriced, reasons, indicators, drafts, warnings } =
        await check(dayOptions(folder, flags, invocation)).catch((error: unknown) => {
          // In the log a draft is one line of JSON, which nobody can copy.
          if (error instanceof InputError && invocation.isJson)
            printDrafts(
              error.problems.flatMap(({ draft }) => draft ?? []),
              invocation,
            );
          throw error;
        });
      if (!isTradingDay) return notATradingDay(date, invocation);
      const absent = (neededFor: NeededIndicator['neededFor']): string[] =>
        indicatorLines(indicators.filter((each) => !each.isSupplied && each.neededFor === neededFor));
      const headline = `${date}: the inputs are well formed, and a run would price ${maturities - unpriced} of ${maturities} maturities`;
      invocation.print([
        headline,
        ...section(
          'Inputs',
          aligned(Object.entries(inputs).map(([name, files]) => [name, files.join(', ') || 'none'])),
        ),
        ...section(
          'Indicators needed and supplied',
          indicatorLines(indicators.filter(({ isSupplied }) => isSupplied)),
        ),
        ...section(
          'Indicators missing for prices (where there is no market data yet, as if nothing trades)',
          absent('price'),
        ),
        ...section('Indicators missing only for the daily adjustment', absent('adjustment')),
        ...section('Would be unpriced', reasons),
        ...warningLines(warnings),
      ]);
      printDrafts(drafts, invocation);
      invocation.warn(warnings);
      invocation.finish(unpriced > 0 ? EXIT.unpriced : EXIT.done, headline, {
        date,
        maturities,
        unpriced,
        warnings: warnings.length,
      });
    });
}
