import type { Command } from 'commander';
import { count } from '../base/wording.js';
import type { Move } from '../desk/moves.js';
import type { OverrideResult } from '../commands/override/override.js';
import type { OverrideOptions } from '../commands/override/request.js';
import { unpricedReasons, warningLines } from '../outputs/summary.js';
import { aligned, section, withSign } from '../outputs/text.js';
import { dateFlag, examples, outFlag } from './flags.js';
import { EXIT, type Invocation } from './invocation.js';

function moveLines(moves: readonly Move[]): string[] {
  const rows = moves.map(({ ticker, before, after, change = '', reais = '' }) => [
    ticker,
    ...[before, after].flatMap(({ settlement = '', procedure }) => [settlement, procedure]),
    withSign(change),
    withSign(reais),
  ]);
  const head = ['Ticker', 'Before', 'By', 'After', 'By', 'Change', 'R$ a contract'];
  return rows.length > 0
    ? ['', ...aligned([head, ...rows], [1, 3, 5, 6]), '', 'Reais are for whoever is long the price or the PU.']
    : [];
}

function headlineOf({ date, before, folder, moves }: OverrideResult): string {
  const moved = moves.filter((move) => move.before.settlement !== move.after.settlement).length;
  return `${date}: ${count(moved, 'price')} ${folder ? 'moved' : 'would move'} from ${before}`;
}

export function addOverride(program: Command, invocation: Invocation): void {
  program
    .command('override')
    .description('rerun a stored day with an arbitrated price, and show what moved')
    .argument('<ticker>', 'a maturity, as DI1F30')
    .argument('[price]', "in the contract's quote, as 14.150 or 14,150")
    .addOption(dateFlag())
    .option('--reason <text>', 'why; required with a price')
    .option('--author <name>', 'who decided (default: your login name)')
    .option('--withdraw', "take the maturity's override away")
    .option('--dry-run', 'show what would move, and store nothing')
    .addOption(outFlag())
    .addHelpText(
      'after',
      examples(
        'override DOLM25 5670.000 --date 2025-05-28 --reason "Outlier in the window" --dry-run',
        'override DOLM25 --withdraw --date 2025-05-28',
      ),
    )
    .action(async (ticker: string, price: string | undefined, flags: OverrideOptions) => {
      const { override } = await import('../commands/override/override.js');
      const result = await override({ ...flags, ticker, price });
      const { date, folder, moves, staleDays, audit, unpriced, warnings } = result;
      const [headline, reasons] = [headlineOf(result), unpricedReasons(audit)];
      invocation.print([
        headline,
        ...moveLines(moves),
        ...section(`Later days that ${folder ? 'are now' : 'would be'} stale; run them again in order`, staleDays),
        ...section('Unpriced', reasons),
        ...warningLines(warnings),
        '',
        folder ? `Written to ${folder}` : 'Dry run: nothing was stored.',
      ]);
      invocation.warn([...warnings, ...reasons.map((message) => ({ code: 'unpriced', message }))]);
      invocation.finish(unpriced > 0 ? EXIT.unpriced : EXIT.done, headline, {
        date,
        run: folder,
        maturities: audit.length,
        unpriced,
        warnings: warnings.length,
      });
    });
}
