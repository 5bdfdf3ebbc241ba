// An error from the central bank's service, which a script saves in place of a series when it ignores the status:
//
//   { "error": "Indisponível", "message": "Tente depois" }
//   { "erro": { "statusCode": 404, "detail": "Value(s) not found" } }
import { refuse } from '../../base/problems.js';
import type { Source } from '../files/source.js';
import { headText } from '../files/text.js';
import type { IndicatorsFormat } from '../format.js';
import type { Reading } from '../reading.js';
import { isItem, parseJson } from './reply.js';

const MOST_CHARACTERS = 300;
const MOST_DEPTH = 3;

function sentencesIn(value: unknown, depth = 0): string[] {
  if (typeof value === 'string') return [value];
  if (!isItem(value) || depth > MOST_DEPTH) return [];
  return ['error', 'erro', 'message', 'detail'].flatMap((key) => sentencesIn(value[key], depth + 1));
}

/** The words of an error in either of the central bank's shapes. Nothing for another reply. */
export function errorInReply(text: string): string | undefined {
  const reply = parseJson(text);
  if (!isItem(reply) || !(reply.error ?? reply.erro)) return undefined;
  return JSON.stringify(sentencesIn(reply).join('. ').slice(0, MOST_CHARACTERS));
}

/** SGS answers so for a range without a figure, such as a holiday. */
export function meansNoValues(error: string): boolean {
  return error.includes('Value(s) not found');
}

function readServiceError(source: Source, { findings }: Reading): Promise<void> {
  const error = errorInReply(headText(source)) ?? 'one that is cut short';
  if (!meansNoValues(error))
    refuse(
      `this is an error from the central bank's service, saved in place of the series: ${error}; download it again, or use fetch`,
      { file: source.name },
    );
  findings.warn('empty-file', `${source.name} is the central bank's reply that it has no values for those days`);
  return Promise.resolve();
}

export const SERVICE_ERROR: IndicatorsFormat = {
  holds: 'indicators',
  matches: (start) => /^\s*\{\s*"error?"\s*:/.test(start),
  read: readServiceError,
};
