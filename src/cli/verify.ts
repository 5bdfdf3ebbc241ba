import type { Command } from 'commander';
import type { StoredRunOptions } from '../jobs/common.js';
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
      const { verify } = await import('../jobs/verify.js');
      const { folder, version, files, recomputed, failures } = await verify(flags);
      const headline =
        failures.length > 0
          ? `${folder}, written by version ${version}, fails verification`
          : `${folder} is intact: ${files} files match their hashes, and all ${recomputed} prices come back`;
      invocation.print([headline, ...failures.map((failure) => `  ${failure}`)]);
      invocation.finish(failures.length > 0 ? EXIT.differences : EXIT.done, headline, {
        run: folder,
        failures: failures.length,
      });
    });
}
