import type { Command } from 'commander';
import { count } from '../base/wording.js';
import type { ApproveOptions } from '../commands/approve.js';
import { examples, outFlag } from './flags.js';
import { EXIT, Invocation } from './invocation.js';
import { moveLines } from './moves.js';
import { showOverride } from './override.js';

export function addApprove(program: Command, invocation: Invocation): void {
  program
    .command('approve')
    .description("list the proposed overrides, or approve or reject a colleague's")
    .argument('[id]', 'a proposal, as 2025-05-28.1')
    .option('--reject', 'reject it; it is kept, with the reason')
    .option('--reason <text>', 'why it is rejected')
    .addOption(outFlag())
    .addHelpText(
      'after',
      examples('approve', 'approve 2025-05-28.1', 'approve 2025-05-28.1 --reject --reason "A slip of one digit"'),
    )
    .action(async (id: string | undefined, flags: ApproveOptions) => {
      const { approve } = await import('../commands/approve.js');
      const { describeProposal } = await import('../desk/propose.js');
      const { outcome, proposals, overtaken, run } = await approve({ ...flags, id });
      if (run) {
        invocation.print(proposals.map((each) => `Approved ${describeProposal(each)}`));
        return showOverride(run, invocation);
      }
      const headline = {
        listed: `${count(proposals.length, 'proposal')} pending`,
        approved: `${id} is approved`,
        rejected: `${id} is rejected, and no run was changed`,
        changed: `${id} is not approved: the day was rerun since it was proposed. Look at what it moves now, and approve it again`,
      }[outcome];
      const shown = outcome === 'rejected' ? [] : proposals;
      invocation.print([
        headline,
        ...shown.flatMap((each) => [
          '',
          `${describeProposal(each)}, against ${each.base.run}${overtaken?.includes(each.id) ? '; the day was rerun since, so approving it first shows the new moves' : ''}`,
          ...moveLines(each.moves),
        ]),
      ]);
      invocation.finish(outcome === 'changed' ? EXIT.differences : EXIT.done, headline, {
        proposals: proposals.map((each) => each.id),
      });
    });
}
