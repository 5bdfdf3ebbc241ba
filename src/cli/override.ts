import type { Command } from 'commander';
import { count } from '../base/wording.js';
import type { OverrideOptions } from '../commands/override.js';
import type { OverrideResult } from '../desk/decide.js';
import { unpricedReasons, warningLines } from '../outputs/summary.js';
import { section } from '../outputs/text.js';
import { dateFlag, examples, outFlag } from './flags.js';
import { EXIT, type Invocation } from './invocation.js';
import { moveLines } from './moves.js';

function headlineOf({ date, before, folder, moves }: OverrideResult): string {
  const moved = moves.filter((move) => move.before.settlement !== move.after.settlement).length;
  return `${date}: ${count(moved, 'price')} ${folder ? 'moved' : 'would move'} from ${before}`;
}

export function showOverride(result: OverrideResult, invocation: Invocation): void {
  const { date, folder, proposal, moves, staleDays, audit, unpriced, warnings } = result;
  const headline = headlineOf(result);
  const reasons = unpricedReasons(audit);
  const notStored = proposal
    ? `Proposed as ${proposal}; no run was changed. A colleague approves it with: b3-settle approve ${proposal}`
    : 'Dry run: nothing was stored.';
  invocation.print([
    headline,
    ...moveLines(moves),
    ...section(`Later days that ${folder ? 'are now' : 'would be'} stale; run them again in order`, staleDays),
    ...section('Unpriced', reasons),
    ...warningLines(warnings),
    '',
    folder ? `Written to ${folder}` : notStored,
  ]);
  invocation.warn([...warnings, ...reasons.map((message) => ({ code: 'unpriced', message }))]);
  invocation.finish(unpriced > 0 ? EXIT.unpriced : EXIT.done, headline, {
    date,
    run: folder,
    proposal,
    maturities: audit.length,
    unpriced,
    warnings: warnings.length,
  });
}

export function addOverride(program: Command, invocation: Invocation): void {
  program
    .command('override')
    .description('rerun a stored day with an arbitrated price or without a trade, and show what moved')
    .argument('<ticker>', 'a maturity, as DI1F30')
    .argument('[price]', "in the contract's quote, as 14.150 or 14,150")
    .addOption(dateFlag())
    .option('--reason <text>', 'why; required, but for a withdrawal')
    .option('--author <name>', 'who decided (default: your login name)')
    .option('--exclude-trade <id>', 'in place of a price, leave out this trade of the ticker')
    .option('--withdraw', "take the maturity's override away, or put an excluded trade back")
    .option('--propose', 'record it for a colleague to approve, and change no run')
    .option('--dry-run', 'show what would move, and store nothing')
    .addOption(outFlag())
    .addHelpText(
      'after',
      examples(
        'override DOLM25 5670.000 --date 2025-05-28 --reason "Outlier in the window" --dry-run',
        'override DI1F27 --exclude-trade 7020 --date 2025-05-28 --reason "Off the market" --propose',
        'override DOLM25 --withdraw --date 2025-05-28',
      ),
    )
    .action(async (ticker: string, price: string | undefined, flags: OverrideOptions) => {
      const { override } = await import('../commands/override.js');
      showOverride(await override({ ...flags, ticker, price }), invocation);
    });
}
