import { groupBy } from '../base/collections.js';
import type { Warning } from '../base/problems.js';
import type { AuditEntry } from '../pricing/audit.js';
import { closeCallsOf } from './close-calls.js';
import { decidedBy, exclusionText, warningText } from './decisions.js';
import { AS_WRITTEN, type Localise } from './localise.js';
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
  /** What the title means, where that is not plain. */
  readonly note?: string;
  readonly points: readonly Point[];
}

function overrides(audit: readonly AuditEntry[], local: Localise): Point[] {
  return audit.flatMap(({ ticker, settlement, override }) => {
    if (!override) return [];
    const { replaced, replaced_procedure: procedure } = override;
    const before = replaced ? `in place of ${replaced} (${procedure})` : 'where the steps gave no price';
    return {
      tickers: [ticker],
      text: `${local(`was set at ${settlement}, ${before},`)} by ${decidedBy(override, local)}`,
    };
  });
}

/** Each trade once, with the maturities that would have read it. */
function exclusions(audit: readonly AuditEntry[], local: Localise): Point[] {
  const mentions = audit.flatMap(({ ticker, excluded_trades = [] }) =>
    excluded_trades.map((exclusion) => ({ ticker, text: exclusionText(exclusion, local) })),
  );
  return [...groupBy(mentions, ({ text }) => text)].map(([text, same]) => ({
    tickers: same.map(({ ticker }) => ticker),
    text,
  }));
}

/** A contract with no prior at all has its own warning, and nothing to be new beside. */
function newListings(audit: readonly AuditEntry[]): Point[] {
  return [...groupBy(audit, ({ contract }) => contract).values()]
    .filter((entries) => entries.some(({ previous }) => previous !== undefined))
    .flat()
    .filter(({ previous, settlement }) => previous === undefined && settlement !== undefined)
    .map(({ ticker, settlement, procedure }) => ({
      tickers: [ticker],
      text: `had no price the day before, and settles at ${settlement} by ${procedure}.`,
    }));
}

function bounded(audit: readonly AuditEntry[]): Point[] {
  return audit
    .filter(({ bound }) => bound)
    .map(({ ticker, procedure, bounds = [] }) => {
      const moves = bounds.filter(({ moved }) => moved).map(({ explanation }) => explanation);
      return { tickers: [ticker], text: `was priced by ${procedure}, but ${moves.join('; ')}.` };
    });
}

/** The gravest first. Every kind is returned, so that the report can say which were looked for and not found. */
export function attentionOf(
  audit: readonly AuditEntry[],
  warnings: readonly Warning[],
  local: Localise = AS_WRITTEN,
): Attention[] {
  const localised = (points: readonly Point[]): Point[] =>
    points.map((point) => ({ ...point, text: local(point.text) }));
  const said = (isOfKind: (code: string) => boolean): Point[] =>
    warnings
      .filter(({ code, accepted }) => !accepted && isOfKind(code))
      .map((warning) => ({ tickers: [], text: warningText(warning, local), named: warning.tickers }));
  const isLargeMove = (code: string): boolean => code === 'large-move';
  return [
    {
      title: 'Unpriced',
      points: localised(
        [...unpricedByReason(audit)].map(([reason, tickers]) => ({
          tickers,
          text: `${tickers.length > 1 ? 'have' : 'has'} no price: ${reason}.`,
        })),
      ),
    },
    { title: 'Overrides', points: overrides(audit, local) },
    { title: 'Excluded trades', points: exclusions(audit, local) },
    { title: 'Large moves', points: said(isLargeMove) },
    { title: 'New listings', points: localised(newListings(audit)) },
    { title: 'Prices moved by a bound', points: localised(bounded(audit)) },
    { title: 'Warnings', points: said((code) => !isLargeMove(code)) },
    {
      title: 'Close calls',
      note: 'A limit of the annex was met or missed narrowly here, so a slightly different limit could give another price.',
      points: localised(closeCallsOf(audit).map(({ ticker, ...call }) => ({ tickers: [ticker], ...call }))),
    },
  ];
}
