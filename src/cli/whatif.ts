import { type Command, Option } from 'commander';
import { count } from '../base/wording.js';
import type { WhatifOptions } from '../commands/whatif/whatif.js';
import { unpricedReasons, warningLines } from '../outputs/summary.js';
import { section } from '../outputs/text.js';
import { dateFlag, examples, outFlag, runFlag } from './flags.js';
import { EXIT, type Invocation } from './invocation.js';
import { moveLines } from './moves.js';

const CHANGES = {
  '--shift <name=amount>': "move a contract's or a maturity's market, as DI1=+10bp, DOL=-25 or IND=+1.5%",
  '--price <ticker=price>': 'settle a maturity at this price, as DI1F27=14.150',
  '--indicator <name=value>': 'as PTAX=5.70; with a key or a date, CLOSE:PETR4=31.20 or PTAX@2025-05-27=5.70',
  '--set <key=value>': 'a value of the annex, as DI1.window.start=16:00:00',
  '--exclude-trade <ticker:id>': 'leave a trade out; explain --trades lists the ids',
};

export function addWhatif(program: Command, invocation: Invocation): void {
  const command = program
    .command('whatif')
    .description('reprice a stored day under changes, and store nothing')
    .addOption(dateFlag())
    .option('--to <file.csv>', 'also write every maturity to this file')
    .addOption(new Option('--csv-style <style>', "of that file (default: the run's)").choices(['plain', 'br']))
    .addOption(outFlag())
    .addOption(runFlag());
  for (const [flags, description] of Object.entries(CHANGES))
    command.addOption(
      new Option(flags, description)
        .argParser((value: string, earlier: string[] = []) => [...earlier, value])
        .helpGroup('Changes (repeat and mix them freely):'),
    );
  command
    .addHelpText(
      'after',
      examples(
        'whatif --date 2025-05-28 --shift DI1=+10bp --shift DOL=-1% --to shifted.csv',
        'whatif --date 2025-05-28 --set DI1.window.start=16:00:00',
      ),
    )
    .action(async (flags: WhatifOptions) => {
      const { whatif } = await import('../commands/whatif/whatif.js');
      const { date, before, moves, indicators, audit, unpriced, warnings } = await whatif(flags);
      const moved = moves.filter((move) => move.before.settlement !== move.after.settlement).length;
      const headline = `${date}: ${count(moved, 'price')} would move from ${before}`;
      const reasons = unpricedReasons(audit);
      invocation.print([
        headline,
        ...indicators.map(
          ({ label, value, stored = 'none' }) => `${label} is taken as ${value}; the run had ${stored}.`,
        ),
        ...moveLines(moves),
        ...section('Unpriced', reasons),
        ...warningLines(warnings),
        '',
        flags.to === undefined ? 'Nothing was stored.' : `No run was stored. Every maturity is in ${flags.to}.`,
      ]);
      invocation.warn([...warnings, ...reasons.map((message) => ({ code: 'unpriced', message }))]);
      invocation.finish(unpriced > 0 ? EXIT.unpriced : EXIT.done, headline, {
        date,
        moved,
        unpriced,
        warnings: warnings.length,
      });
    });
}
