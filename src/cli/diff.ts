import type { Command } from 'commander';
import { count, listed } from '../base/wording.js';
import type { DiffOptions, PriceChange } from '../commands/diff.js';
import { aligned } from '../outputs/text.js';
import { dateFlag, examples, outFlag } from './flags.js';
import type { Invocation } from './invocation.js';

const cells = (side: PriceChange['before']): string[] => [side?.settlement ?? '', side?.procedure ?? 'absent'];

export function addDiff(program: Command, invocation: Invocation): void {
  program
    .command('diff')
    .description('what a rerun changed, and which input caused it')
    .argument('[run-a]', 'the earlier run (default: the one before the latest)')
    .argument('[run-b]', 'the later run (default: the latest)')
    .addOption(dateFlag())
    .addOption(outFlag())
    .addHelpText('after', examples('diff --date 2025-05-28', 'diff --date 2025-05-28 run-001 run-003'))
    .action(async (a: string | undefined, b: string | undefined, flags: DiffOptions) => {
      const { diff } = await import('../commands/diff.js');
      const { before, after, inputs, changes } = await diff({ ...flags, before: a, after: b });
      const rows = changes.map((change) => [
        change.ticker,
        ...cells(change.before),
        ...cells(change.after),
        listed(change.causes, 3),
      ]);
      invocation.print([
        `${before} → ${after}: ${count(changes.length, 'price')} changed. Inputs that differ: ${inputs.join(', ') || 'none'}.`,
        ...(rows.length > 0
          ? ['', ...aligned([['Ticker', before, 'By', after, 'By', 'Cause'], ...rows], [1, 3])]
          : []),
      ]);
    });
}
