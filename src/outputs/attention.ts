import { groupBy } from '../base/collections.js';
import type { Warning } from '../base/problems.js';
import type { AuditEntry } from '../pricing/audit.js';
import { closeCallsOf } from './close-calls.js';
import { unpricedByReason } from './summary.js';

export interface Point {
  readonly tickers: readonly string[];
  readonly text: string;
  /** The maturities that its text names. */
  readonly named?: readonly string[];
  readonly isAssumed?: boolean;
}

/** One kind of thing that a person must look at before signing. */
export interface Attention {
  readonly title: string;
  readonly points: readonly Point[];
}

function overrides(audit: readonly AuditEntry[]): Point[] {
  return audit.flatMap(({ ticker, settlement, override }) => {
    if (!override) return [];
    const { replaced, replaced_procedure: procedure, author, reason } = override;
    const before = replaced ? `in place of ${replaced} (${procedure})` : 'where the sequence gave none';
    return { tickers: [ticker], text: `${settlement} ${before}, by ${author}: ${reason}` };
  });
}

/** A contract with no prior at all has its own warning, and nothing to be new beside. */
function newListings(audit: readonly AuditEntry[]): Point[] {
  return [...groupBy(audit, ({ contract }) => contract).values()]
    .filter((entries) => entries.some(({ previous }) => previous !== undefined))
    .flat()
    .filter(({ previous, settlement }) => previous === undefined && settlement !== undefined)
    .map(({ ticker, settlement, procedure }) => ({
      tickers: [ticker],
      text: `has no price the day before, and settles at ${settlement} by ${procedure}`,
    }));
}

function bounded(audit: readonly AuditEntry[]): Point[] {
  return audit
    .filter(({ bound }) => bound)
    .map(({ ticker, procedure, bounds = [] }) => {
      const moves = bounds.filter(({ moved }) => moved).map(({ explanation }) => explanation);
      return { tickers: [ticker], text: `${procedure}: ${moves.join('; ')}` };
    });
}

/** The gravest first. Every kind is returned, so that the report can say which were looked for and not found. */
export function attentionOf(audit: readonly AuditEntry[], warnings: readonly Warning[]): Attention[] {
  const said = (isOfKind: (code: string) => boolean): Point[] =>
    warnings
      .filter(({ code, accepted }) => !accepted && isOfKind(code))
      .map(({ message, tickers }) => ({ tickers: [], text: message, named: tickers }));
  const isLargeMove = (code: string): boolean => code === 'large-move';
  return [
    { title: 'Unpriced', points: [...unpricedByReason(audit)].map(([text, tickers]) => ({ tickers, text })) },
    { title: 'Overrides', points: overrides(audit) },
    { title: 'Large moves', points: said(isLargeMove) },
    { title: 'New listings', points: newListings(audit) },
    { title: 'Prices moved by a bound', points: bounded(audit) },
    { title: 'Warnings', points: said((code) => !isLargeMove(code)) },
    {
      title: 'Close calls',
      points: closeCallsOf(audit).map(({ ticker, ...call }) => ({ tickers: [ticker], ...call })),
    },
  ];
}
