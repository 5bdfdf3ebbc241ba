import { Document } from 'yaml';
import { groupBy, unique } from '../../base/collections.js';
import { formatTime, SECOND } from '../../calendar/time.js';
import type { Month } from '../../calendar/date.js';
import type { Inference } from '../../calibrate/inference.js';
import type { Annex } from '../../day/annex.js';
import { DOLLAR_WINDOW } from '../../day/closing-times.js';
import { buildAnnex } from '../../inputs/annex/build.js';
import type { LoadedAnnex } from '../../inputs/annex/read.js';
import type { RawAnnex } from '../../inputs/annex/schema.js';

const MANUALS_DOLLAR = {
  source: "B3's pricing manual for futures, section 2.1.1",
  window: { start: formatTime(DOLLAR_WINDOW.start), end: formatTime(DOLLAR_WINDOW.end) },
};

/** A month's annex as it is worked on, with what was found so far. */
export interface Draft extends LoadedAnnex {
  readonly inferences: readonly Inference[];
}

function built(raw: RawAnnex, complain?: (path: unknown[]) => void): Annex {
  return buildAnnex(raw, (path, message) => {
    if (!complain) throw new Error(`the inferred annex is not valid at ${path.join('.')}: ${message}`);
    complain(path);
  });
}

/** The starting annex as the month's own. DOL's default window is written out, being published like any other. */
export function draftOf(starting: RawAnnex, month: Month): Draft {
  const entries = Object.entries(starting.contracts).map(([code, entry]) => [code.toUpperCase(), entry] as const);
  const contracts = Object.fromEntries(entries);
  const raw = { month, contracts: { ...contracts, DOL: contracts.DOL ?? MANUALS_DOLLAR } };
  return { raw, annex: built(raw), inferences: [] };
}

/** OC1 and FRO, while they borrow another's entry. */
export function isBorrowed({ raw, annex }: Draft, code: string): boolean {
  return annex.parameters.has(code) && !raw.contracts[code];
}

/** Only an assumed entry is changed, and only an absent one is added. */
export function mayChange(draft: Draft, code: string): boolean {
  return !isBorrowed(draft, code) && (draft.annex.parameters.get(code)?.assumed ?? true);
}

/** Nor is a time changed that the entry confirms. */
export function mayChangeTime(draft: Draft, { contract, path }: Inference): boolean {
  const confirmed = draft.annex.parameters.get(contract)?.confirmed ?? [];
  return mayChange(draft, contract) && !confirmed.some((kind) => kind === path.at(-1));
}

/** A window cannot hold more books than it has seconds, so a shortened one asks for half of its own. */
function fewerBooks(raw: RawAnnex): Inference[] {
  const tooMany: string[] = [];
  const { parameters } = built(raw, ([, code]) => tooMany.push(String(code)));
  return unique(tooMany).map((contract) => {
    const entry = parameters.get(contract);
    const windows = [entry?.window, entry?.usWinter?.window].flatMap((window) => window ?? []);
    const seconds = Math.min(...windows.map(({ start, end }) => (end - start) / SECOND));
    const evidence = [
      `Not fitted: ${entry?.minBooks} books do not fit in the window, so this is half its seconds.`,
    ];
    return { contract, path: ['min_books'], value: `${Math.floor(seconds / 2)}`, evidence };
  });
}

/** Writes the values in, and marks each entry that changed with what was fitted and on which days. */
export function applied(draft: Draft, inferences: readonly Inference[], days: string): Draft {
  const document = new Document(draft.raw, { aliasDuplicateObjects: false });
  const changes = inferences.filter(({ value }) => value !== undefined);
  for (const [code, own] of groupBy(changes, ({ contract }) => contract)) {
    const entry = draft.raw.contracts[code];
    const keys = unique(own.map(({ path }) => path.at(-1))).join(', ');
    const inferred = unique([entry?.inferred ?? [], `${keys} fitted on ${days}`].flat()).join('; ');
    const marks = { ...(entry?.source && { source: entry.source }), assumed: 'true', inferred };
    document.setIn(['contracts', code], document.createNode({ ...marks, ...entry, inferred }));
    for (const { path, value } of own) document.setIn(['contracts', code, ...path], value);
  }
  const corrections = fewerBooks(document.toJS() as RawAnnex);
  for (const { contract, path, value } of corrections) document.setIn(['contracts', contract, ...path], value);
  const raw = document.toJS() as RawAnnex;
  return { raw, annex: built(raw), inferences: [...draft.inferences, ...inferences, ...corrections] };
}
