import { refuse } from '../base/problems.js';
import { quoted } from '../base/wording.js';
import { type DecisionChange, type OverrideResult, rerunWith } from '../desk/decide.js';
import { exclusionKey } from '../desk/decisions.js';
import { needsApproval } from '../desk/desk-file.js';
import { propose, requireLogin } from '../desk/propose.js';
import { checkOptions, oneOf, type OptionTypes, REQUIRED_TEXT, SWITCH, TEXT } from '../inputs/option-types.js';
import { dateOption, DEFAULT_OUT, typedNumber } from '../inputs/options.js';
import { openRun } from '../store/run.js';
import { storeRunAfter } from '../store/runs.js';

export interface OverrideOptions {
  readonly ticker: string;
  /** As text, so that no float comes near it. A lone point or comma is the decimal mark. */
  readonly price?: string;
  /** In place of a price: the id of one of the ticker's trades, which is then left out. */
  readonly excludeTrade?: string;
  /** Takes the maturity's override away, or with `excludeTrade` puts that trade back. */
  readonly withdraw?: boolean;
  readonly date: string;
  /** Required, but for a withdrawal. */
  readonly reason?: string;
  /** The login name by default. */
  readonly author?: string;
  /** Stores nothing. */
  readonly dryRun?: boolean;
  /** Records a proposal for a second person to approve, and changes no run. */
  readonly propose?: boolean;
  /** As in the desk file: it is a proposal whatever `propose` says. */
  readonly approval?: 'required';
  /** The folder of results; `out` by default. */
  readonly out?: string;
}

const OPTIONS: OptionTypes<OverrideOptions> = {
  ticker: REQUIRED_TEXT,
  price: TEXT,
  excludeTrade: TEXT,
  withdraw: SWITCH,
  date: REQUIRED_TEXT,
  reason: TEXT,
  author: TEXT,
  dryRun: SWITCH,
  propose: SWITCH,
  approval: oneOf('required'),
  out: TEXT,
};

function changeAsked(options: OverrideOptions): DecisionChange {
  const { withdraw } = options;
  const ticker = options.ticker.trim().toUpperCase();
  const price = options.price?.trim();
  const id = options.excludeTrade?.trim();
  const reason = options.reason?.trim() ?? '';
  if (price !== undefined && (withdraw || id !== undefined))
    refuse(`--${withdraw ? 'withdraw' : 'exclude-trade'} takes no price; give one or the other`);
  if (!withdraw && price === undefined && id === undefined)
    refuse('an override needs a price; give it after the ticker, or pass --withdraw');
  if (!withdraw && !reason)
    refuse(
      `an override needs a reason; say with --reason why the ${id === undefined ? 'price was arbitrated' : 'trade is left out'}`,
    );
  const decision = {
    reason,
    author: options.author?.trim() || requireLogin('say who decided with --author').name,
  };
  if (id !== undefined)
    return {
      ...decision,
      key: exclusionKey({ ticker, id }),
      to: withdraw ? undefined : { ...decision, ticker, id },
    };
  if (price === undefined) return { ...decision, key: ticker };
  const settlement = typedNumber(price) ?? refuse(`${quoted(price)} is not a price; write it as 14.150 or 14,150`);
  return { ...decision, key: ticker, to: { ...decision, settlement } };
}

/**
 * Reruns a stored day with one more arbitrated price or excluded trade, or one fewer, and tells what moved. Earlier
 * decisions stay.
 */
export async function override(options: OverrideOptions): Promise<OverrideResult> {
  checkOptions(options, OPTIONS);
  const { out = DEFAULT_OUT, dryRun } = options;
  const date = dateOption(options.date);
  const change = changeAsked(options);
  const isProposal = options.propose === true || (await needsApproval(options));
  // If a colleague stores a run meanwhile, this one starts again from theirs, so that neither override is lost.
  for (;;) {
    const base = await openRun({ date, out });
    const { result, files } = await rerunWith(change, base, out);
    if (dryRun) return result;
    if (isProposal)
      return {
        ...result,
        proposal: (
          await propose(out, change, base, result.moves, requireLogin('propose from an account that has one'))
        ).id,
      };
    const stored = await storeRunAfter(base, out, date, files);
    if (stored) return { ...result, folder: stored.folder };
  }
}
