import type { Command } from 'commander';
import { count } from '../base/wording.js';
import type { DayStatus, StatusOptions } from '../commands/status.js';
import { warningLines } from '../outputs/summary.js';
import { tally } from '../outputs/text.js';
import {
  commaList,
  examples,
  failOnFlag,
  inboxFlag,
  layoutsFlag,
  numberStyleFlag,
  onlyFlag,
  outFlag,
  paramsFlag,
} from './flags.js';
import { EXIT, Invocation } from './invocation.js';

/** Older days are shown only while they are open. */
const RECENT_DAYS = 5;

/** In the order of `nightly`. A stale day waits for a night, and a proposal for a person. */
function exitOf(days: readonly DayStatus[]): number {
  if (
    days.some(
      ({ state, behind, proposals }) =>
        (state === 'waiting' && !behind) || state === 'stale' || proposals.length > 0,
    )
  )
    return EXIT.waiting;
  if (days.some(({ state }) => state === 'refused')) return EXIT.badInput;
  if (days.some(({ failsReconciliation }) => failsReconciliation)) return EXIT.differences;
  return days.some(({ state }) => state === 'unpriced') ? EXIT.unpriced : EXIT.done;
}

function dayLines({
  date,
  state,
  run,
  maturities = 0,
  unpriced = 0,
  reconciliation,
  warnings,
  proposals,
  next,
}: DayStatus): string[] {
  const details = [
    ...(reconciliation ? [`Reconciliation of ${reconciliation}`] : []),
    ...warnings.map(({ code, message }) => `Warning: ${message} [${code}]`),
    ...proposals.map((line) => `Pending: ${line}`),
    ...(next ? [`Next: ${next}`] : []),
  ];
  const prices = run ? `${run}, ${maturities - unpriced} of ${maturities} priced` : '';
  return [`${date}  ${state.padEnd(10)}  ${prices}`.trimEnd(), ...details.map((line) => `    ${line}`)];
}

export function addStatus(program: Command, invocation: Invocation): void {
  program
    .command('status')
    .description('the state of each day and what to do next; writes nothing, and exits 0 only if nothing is open')
    .option('--date <date>', 'the last day that is due (default: today in São Paulo)')
    .option(
      '--from <date>',
      `the first day; all from it are shown (default: the open ones and the last ${RECENT_DAYS})`,
    )
    .option('--json', 'print every day as JSON')
    .addOption(inboxFlag())
    .addOption(paramsFlag())
    .addOption(outFlag())
    .addOption(onlyFlag())
    .addOption(layoutsFlag())
    .option('--require <inputs>', 'as for nightly', commaList)
    .addOption(failOnFlag("nightly's last"))
    .addOption(numberStyleFlag())
    .addHelpText('after', examples('status', 'status --date 2025-06-02 --json'))
    .action(async ({ json, ...flags }: StatusOptions & { json?: boolean }) => {
      const { status } = await import('../commands/status.js');
      const result = await status(flags);
      const { days, warnings } = result;
      const open = days.filter(({ next }) => next);
      const headline = `${count(days.length, 'day')}: ${tally(days, ({ state }) => state) || 'none is due'}; ${open.length || 'none'} open`;
      const shown = days
        .filter(({ behind }) => !behind)
        .filter(({ next }, i, all) => next ?? flags.from ?? i >= all.length - RECENT_DAYS);
      const held = days.filter(({ behind }) => behind);
      const after = held[0]
        ? [
            `${count(held.length, 'later day')}, to ${held.at(-1)?.date}, cannot be settled before ${held[0].behind}`,
          ]
        : [];
      if (json) invocation.write(`${JSON.stringify(result, undefined, 2)}\n`);
      else invocation.print([...shown.flatMap(dayLines), ...after, ...warningLines(warnings), '', headline]);
      invocation.finish(exitOf(days), headline, { days: days.length, open: open.length });
    });
}
