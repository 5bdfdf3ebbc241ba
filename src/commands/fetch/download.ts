import { setTimeout as pause } from 'node:timers/promises';
import { Findings, InputError } from '../../base/problems.js';
import { count, quoted } from '../../base/wording.js';
import type { IsoDate } from '../../calendar/date.js';
import { readIndicators } from '../../inputs/day/indicators.js';
import { sourceOfContent } from '../../inputs/files/source.js';
import { formatOf } from '../../inputs/formats.js';
import { isJson } from '../../inputs/open-data/reply.js';
import { errorInReply, meansNoValues } from '../../inputs/open-data/service-error.js';
import type { Client, Failure, HttpReply } from './client.js';
import type { SeriesRequest } from './requests.js';

interface Figures {
  readonly body: Buffer;
  /** The date of each figure, in order. It is empty if the service has none for the range. */
  readonly dates: readonly IsoDate[];
}

export interface Connection {
  readonly client: Client;
  /** An address that stands in for every service. */
  readonly mirror?: string;
  readonly retries: number;
}

const FIRST_PAUSE_SECONDS = 0.5;
const LONGEST_PAUSE_SECONDS = 30;

/** The client errors that may pass: a time-out, "too early" and "too many requests". */
const PASSING_STATUSES = [408, 425, 429];

function describeBody(text: string): string {
  if (/^\s*</.test(text)) return 'a web page';
  return errorInReply(text) ?? (text.trim() === '' ? 'nothing' : quoted(text.trim()));
}

/** A reply counts only if the reader that a run would use takes it whole. */
export async function readFigures(body: Buffer, request: SeriesRequest): Promise<Figures | Failure> {
  const { series, from, addresses, fileName, isDailyFile } = request;
  const text = body.toString();
  if (/^\s*\[\s*\]\s*$/.test(text)) return { body, dates: [] };
  const source = sourceOfContent(fileName, body);
  if (!addresses.some(({ format }) => format === formatOf(source)) || !(isDailyFile || isJson(text)))
    return { failure: `the reply is not the ${series} series, but ${describeBody(text)}` };
  try {
    const findings = new Findings();
    const dates = (await readIndicators([source], { findings })).all().map(({ date }) => date);
    findings.throwIfProblems();
    const otherDay = isDailyFile && dates.find((date) => date !== from);
    return otherDay ? { failure: `the reply holds the figures of ${otherDay}` } : { body, dates };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { failure: `the reply cannot be read: ${error.problems[0]?.message}` };
  }
}

async function judge({ status, body, retryAfter }: HttpReply, request: SeriesRequest): Promise<Figures | Failure> {
  const text = body.toString();
  // From the other services a 404 may also be a wrong address, so only its words tell.
  if (request.isDailyFile ? status === 404 : meansNoValues(errorInReply(text) ?? '')) return { body, dates: [] };
  if (status === 200) return readFigures(body, request);
  const isFinal = status >= 400 && status < 500 && !PASSING_STATUSES.includes(status);
  return { failure: `status ${status}, with ${describeBody(text)}`, isFinal, retryAfter };
}

/** The services now and then answer a sound request with an error, and sometimes under status 200. */
async function askWithRetries(
  url: string,
  request: SeriesRequest,
  { client, retries }: Connection,
): Promise<Figures | Failure> {
  for (let tries = 1; ; tries++) {
    const reply = await client.get(url, request.isDailyFile ? '*/*' : 'application/json');
    const outcome = 'failure' in reply ? reply : await judge(reply, request);
    if (!('failure' in outcome)) return outcome;
    if (outcome.isFinal || tries > retries)
      return { failure: `${outcome.failure} (${count(tries, 'try', 'tries')})` };
    const seconds = Math.max(outcome.retryAfter ?? 0, FIRST_PAUSE_SECONDS * 2 ** (tries - 1));
    await pause(1000 * Math.min(seconds, LONGEST_PAUSE_SECONDS));
  }
}

/** The first sound reply among the request's addresses, or why each of them failed. */
export async function download(request: SeriesRequest, connection: Connection): Promise<Figures | Failure> {
  const failures = new Set<string>();
  for (const { origin, path } of request.addresses) {
    const url = (connection.mirror ?? origin) + path;
    const outcome = await askWithRetries(url, request, connection);
    if (!('failure' in outcome)) return outcome;
    failures.add(`${new URL(url).host}: ${outcome.failure}`);
  }
  return { failure: [...failures].join('; then ') };
}
