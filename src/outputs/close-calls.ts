import { Decimal, shown } from '../base/decimal.js';
import type { AuditEntry, AuditStep } from '../pricing/audit.js';

/** A limit that was met or missed narrowly, so that a slightly different annex would give another price. */
export interface CloseCall {
  readonly ticker: string;
  readonly text: string;
  /** Whether the limit comes from an annex entry that is not B3's own. */
  readonly isAssumed: boolean;
}

/** Ours, not B3's: within a fifth of a limit, on either side. */
const MARGIN = new Decimal('0.2');

interface Limit {
  /** The names of the measure and of its limit among a step's figures. */
  readonly figures: readonly [string, string];
  readonly isMet: (found: Decimal, limit: Decimal) => boolean;
  readonly text: (found: string, limit: string, unit: string) => string;
}

const atLeast = (found: Decimal, limit: Decimal): boolean => found.gte(limit);

const LIMITS: readonly Limit[] = [
  { figures: ['quantity', 'min_quantity'], isMet: atLeast, text: (n, of) => `${n} of the ${of} contracts needed` },
  { figures: ['trades', 'min_trades'], isMet: atLeast, text: (n, of) => `${n} of the ${of} trades needed` },
  {
    figures: ['books', 'min_books'],
    isMet: atLeast,
    text: (n, of) => `${n} of the ${of} books needed with a valid mid`,
  },
  {
    figures: ['spread', 'max_spread'],
    isMet: (found, limit) => found.lte(limit),
    text: (spread, most, unit) => `a spread of ${spread}${unit} against a limit of ${most}${unit}`,
  },
];

function measuresOf({ figures = {} }: AuditStep): { isMet: boolean; isNear: boolean; text: string }[] {
  return LIMITS.flatMap(({ figures: [name, limitName], isMet, text }) => {
    if (figures[name] === undefined || figures[limitName] === undefined) return [];
    const found = new Decimal(figures[name]);
    const limit = new Decimal(figures[limitName]);
    // A minimum of one is no limit, and a small count is narrowly missed by one.
    if (isMet === atLeast && limit.lte(1)) return [];
    const isOneShort = isMet === atLeast && found.plus(1).eq(limit);
    return {
      isMet: isMet(found, limit),
      isNear: isOneShort || found.minus(limit).abs().lte(limit.times(MARGIN)),
      text: text(shown(found.toSignificantDigits(6)), shown(limit), `${figures.spread_unit ?? ''}`),
    };
  });
}

function closeCallOf(step: AuditStep, { settlement = '' }: AuditEntry): string | undefined {
  const measures = measuresOf(step);
  const missed = measures.filter(({ isMet }) => !isMet);
  const wouldGive = step.figures?.would_give;
  const told = (some: typeof measures): string => some.map(({ text }) => text).join(' and ');
  if (step.outcome === 'priced') {
    const near = measures.filter(({ isNear }) => isNear);
    return near.length > 0 ? `had ${told(near)}, so ${step.procedure} only just applied` : undefined;
  }
  if (wouldGive === undefined || missed.length === 0 || !missed.every(({ isNear }) => isNear)) return undefined;
  const price = new Decimal(wouldGive);
  const decimals = settlement ? (settlement.split('.')[1]?.length ?? 0) : price.decimalPlaces();
  return `had ${told(missed)}. ${step.procedure} would have given ${price.toFixed(decimals)}`;
}

/** Those on an assumed limit come first. */
export function closeCallsOf(audit: readonly AuditEntry[]): CloseCall[] {
  const calls = audit.flatMap((entry) =>
    entry.steps.flatMap((step) => {
      const text = closeCallOf(step, entry);
      const outcome = step.outcome !== 'priced' && entry.settlement;
      const instead = outcome ? `, and instead it settles at ${outcome} by ${entry.procedure}` : '';
      return text
        ? { ticker: entry.ticker, text: `${text}${instead}.`, isAssumed: entry.assumed !== undefined }
        : [];
    }),
  );
  return calls.sort((a, b) => Number(b.isAssumed) - Number(a.isAssumed));
}
