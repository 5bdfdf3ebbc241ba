import { setTimeout as pause } from 'node:timers/promises';
import { Findings, InputError } from '../../base/problems.js';
import { count, quoted } from '../../base/wording.js';
import type { IsoDate } from '../../calendar/date.js';
import { readIndicators } from '../../inputs/day/indicators.js';
import { formatOf } from '../../inputs/formats.js';
import { errorInReply, meansNoValues } from '../../inputs/open-data/service-error.js';
import { sourceOfContent } from '../../inputs/files/source.js';
import type { Client, HttpReply } from './client.js';
import type { SeriesRequest } from './requests.js';

interface Data {
  readonly body: Buffer;
  /** Of its figures, in order. None if the service has none for the range. */
  readonly dates: readonly IsoDate[];
}

interface Failure {
  readonly failure: string;
  /** Asking again would bring the same. */
  readonly isFinal?: boolean;
  readonly retryAfter?: number;
}

const [FIRST_PAUSE_SECONDS, LONGEST_PAUSE_SECONDS] = [0.5, 30];

/** A reply is data only if the reader that a run would use takes it whole. */
export async function dataIn(body: Buffer, { format, stem, series }: SeriesRequest): Promise<Data | Failure> {
  const text = body.toString();
  if (/^\s*\[\s*\]\s*$/.test(text)) return { body, dates: [] };
  const [source, findings] = [sourceOfContent(`${stem}.json`, text), new Findings()];
  if (formatOf(source) !== format || !/^\s*[[{]/.test(text))
    return { failure: `the reply is not the ${series} series, but ${wordsOf(text)}` };
  try {
    const figures = (await readIndicators([source], { findings })).all();
    findings.throwIfProblems();
    return { body, dates: figures.map(({ date }) => date) };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { failure: `the reply cannot be read: ${error.problems[0]?.message}` };
  }
}

function wordsOf(text: string): string {
  if (/^\s*</.test(text)) return 'a web page';
  return errorInReply(text) ?? (text.trim() === '' ? 'nothing' : quoted(text.trim()));
}

function judge(
  { status, body, retryAfter }: HttpReply,
  request: SeriesRequest,
): Promise<Data | Failure> | Data | Failure {
  // A 404 may also be a wrong address, so only its words tell.
  if (meansNoValues(errorInReply(body.toString()) ?? '')) return { body, dates: [] };
  if (status === 200) return dataIn(body, request);
  const isFinal = status >= 400 && status < 500 && ![408, 425, 429].includes(status);
  return { failure: `status ${status}, with ${wordsOf(body.toString())}`, isFinal, retryAfter };
}

/** The services now and then answer a sound request with an error, and sometimes under status 200. */
export async function download(
  client: Client,
  url: string,
  request: SeriesRequest,
  retries: number,
): Promise<Data | Failure> {
  for (let tries = 1; ; tries++) {
    const reply = await client.get(url);
    const outcome: Data | Failure = 'failure' in reply ? reply : await judge(reply, request);
    if (!('failure' in outcome)) return outcome;
    if (outcome.isFinal || tries > retries)
      return { failure: `${outcome.failure} (${count(tries, 'try', 'tries')})` };
    const seconds = Math.max(outcome.retryAfter ?? 0, FIRST_PAUSE_SECONDS * 2 ** (tries - 1));
    await pause(1000 * Math.min(seconds, LONGEST_PAUSE_SECONDS));
  }
}
