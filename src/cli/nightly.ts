import type { Command } from 'commander';
import { describeProblem } from '../base/problems.js';
import { count } from '../base/wording.js';
import type { NightlyDay, NightlyOptions, NightlyResult } from '../nightly/options.js';
import { unpricedReasons, warningLines } from '../outputs/summary.js';
import { section } from '../outputs/text.js';
import { failsOn } from '../reconcile/failure.js';
import { headlineOf } from '../reconcile/headline.js';
import {
  commaList,
  csvStyleFlag,
  examples,
  failOnFlag,
  inboxFlag,
  layoutsFlag,
  numberStyleFlag,
  onlyFlag,
  outFlag,
  paramsFlag,
} from './flags.js';
import { EXIT, type Invocation } from './invocation.js';
import { headlineOfRun } from './run.js';

const indented = (lines: string[]): string[] => lines.filter(Boolean).map((line) => `  ${line}`);

function showDay(day: NightlyDay, { failOn = [] }: NightlyOptions, invocation: Invocation): void {
  const { date, run, reconciliation, waitingFor, problems = [] } = day;
  if (run) {
    const headline = headlineOfRun(run);
    const reasons = unpricedReasons(run.audit);
    const warnings = run.warnings.filter(({ accepted }) => !accepted);
    invocation.print([
      `${headline}, in ${run.folder}`,
      ...indented([...section('Unpriced', reasons), ...warningLines(warnings)]),
    ]);
    invocation.warn([...run.warnings, ...reasons.map((message) => ({ code: 'unpriced', message }))], true, {
      date,
    });
    invocation.info('settled', headline, {
      date,
      run: run.folder,
      maturities: run.audit.length,
      unpriced: run.unpriced,
    });
  }
  for (const message of (day.proposals ?? []).map((line) => `a proposal waits for approval: ${line}`)) {
    invocation.print([message]);
    invocation.warn([{ code: 'approval-pending', message }], true, { date });
  }
  if (reconciliation) {
    const { warnings, totals, kept } = reconciliation;
    const message = headlineOf(reconciliation);
    const fields = { date, kept, ...totals };
    invocation.print([message, ...indented(warningLines(warnings))]);
    invocation.warn(warnings, true, { date });
    if (failsOn(reconciliation, failOn)) invocation.warn([{ code: 'reconciled', message }], true, fields);
    else invocation.info('reconciled', message, fields);
  }
  if (waitingFor) {
    const message = `${date} is waiting for ${waitingFor}`;
    invocation.print([message]);
    if (day.isOverdue)
      invocation.warn(
        [
          {
            code: 'waiting',
            message: `${message}; if that will never come, see "When a file never comes" in docs/nightly.md`,
          },
        ],
        true,
        { date },
      );
    else invocation.info('waiting', message, { date });
  }
  if (problems[0])
    invocation.print([`${date} is refused${invocation.isJson ? `: ${describeProblem(problems[0])}` : ''}`]);
  for (const problem of problems) invocation.error('bad-input', problem, { date });
}

function exitOf({ days, isBusy }: NightlyResult, { failOn = [] }: NightlyOptions): number {
  if (isBusy || days.some(({ waitingFor }) => waitingFor)) return EXIT.waiting;
  if (days.some(({ problems }) => problems)) return EXIT.badInput;
  if (days.some(({ reconciliation }) => reconciliation && failsOn(reconciliation, failOn)))
    return EXIT.differences;
  return days.some(({ run }) => run?.unpriced) ? EXIT.unpriced : EXIT.done;
}

function finish(result: NightlyResult, options: NightlyOptions, invocation: Invocation): void {
  const { date, days, warnings, isBusy } = result;
  const tally = (has: (day: NightlyDay) => unknown): number => days.filter(has).length;
  const counts = {
    settled: tally(({ run }) => run),
    reconciled: tally(({ reconciliation }) => reconciliation),
    refused: tally(({ problems }) => problems),
    waiting: tally(({ waitingFor, behind }) => waitingFor ?? behind),
  };
  const done = Object.entries(counts).flatMap(([what, n]) => (n > 0 ? `${count(n, 'day')} ${what}` : []));
  const headline = isBusy
    ? 'another nightly is still at work on these results; nothing was done'
    : `Up to ${date}: ${done.join(', ') || 'nothing new'}`;
  const held = days.filter(({ behind }) => behind);
  const span = held.length > 1 ? `${held[0]?.date} to ${held.at(-1)?.date} wait` : `${held[0]?.date} waits`;
  invocation.print([
    ...(held[0] ? [`${span} for ${held[0].behind}`] : []),
    ...warningLines(warnings).filter(Boolean),
    headline,
  ]);
  invocation.warn(warnings);
  const exit = exitOf(result, options);
  // To wait for tonight's files is an ordinary night's business.
  const alarming = days.map((day) => (day.isOverdue ? day : { ...day, waitingFor: undefined }));
  const isOrdinary = exitOf({ ...result, days: alarming }, options) === EXIT.done;
  invocation.finish(exit, headline, { date, ...counts }, isOrdinary);
}

export function addNightly(program: Command, invocation: Invocation): void {
  program
    .command('nightly')
    .description('settle and reconcile every day that is due, from a folder of downloads; safe to run every hour')
    .addOption(inboxFlag())
    .option('--date <date>', 'the last day that is due (default: today in São Paulo)')
    .option('--from <date>', 'the first (default: the first that has market data or a run)')
    .addOption(paramsFlag())
    .addOption(outFlag())
    .addOption(onlyFlag())
    .addOption(layoutsFlag())
    .option('--require <inputs>', 'also wait for these, as books,instruments', commaList)
    .option('--rerun', 'settle the days from --from, or the last day alone, as if they were new')
    .addOption(failOnFlag('none'))
    .option('--strict', 'refuse a day that has a warning which was not accepted')
    .addOption(csvStyleFlag())
    .addOption(numberStyleFlag())
    .addHelpText(
      'after',
      examples(
        'nightly --inbox samples/inbox --date 2025-06-02',
        'nightly --inbox inbox --params annexes --only DI1,DOL --fail-on missing',
      ),
    )
    .action(async (flags: NightlyOptions, command: Command) => {
      if (!('inbox' in flags))
        command.error(
          "required option '--inbox <folder>' not specified, and there is no b3-settle.yaml that names it",
        );
      const { nightly } = await import('../commands/nightly.js');
      const onDay = (day: NightlyDay): Promise<void> => {
        showDay(day, flags, invocation);
        return invocation.flush();
      };
      finish(await nightly({ ...flags, onDay, onProgress: invocation.onProgress }), flags, invocation);
    });
}
