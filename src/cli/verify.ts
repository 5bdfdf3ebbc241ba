import type { Command } from 'commander';
import { count } from '../base/wording.js';
import type { StoredRunOptions } from '../inputs/options.js';
import { warningLines } from '../outputs/summary.js';
import { dateFlag, examples, outFlag, runFlag } from './flags.js';
import { EXIT, type Invocation } from './invocation.js';

export function addVerify(program: Command, invocation: Invocation): void {
  program
    .command('verify')
    .description("check a stored run's hashes and recompute it; exit 4 if either fails")
    .addOption(dateFlag())
    .addOption(outFlag())
    .addOption(runFlag())
    .addHelpText(
      'after',
      examples('verify --date 2025-05-28', 'verify --date 2025-05-28 --run 1 --out /var/lib/b3-settle/out'),
    )
    .action(async (flags: StoredRunOptions) => {
      const { verify } = await import('../commands/verify.js');
      const { folder, version, files, recomputed, failures, differences, warnings } = await verify(flags);
      const prices =
        differences.length > 0
          ? `but this version computes ${count(differences.length, 'price')} differently from version ${version}`
          : `and all ${recomputed} prices come back`;
      const headline =
        failures.length > 0
          ? `${folder}, written by version ${version}, fails verification`
          : `${folder} is intact: ${files} files match their hashes, ${prices}`;
      invocation.print([
        headline,
        ...[...failures, ...differences].map((line) => `  ${line}`),
        ...warningLines(warnings),
      ]);
      invocation.warn(warnings);
      invocation.finish(failures.length > 0 ? EXIT.differences : EXIT.done, headline, {
        run: folder,
        failures: failures.length,
        differences: differences.length,
      });
    });
}
