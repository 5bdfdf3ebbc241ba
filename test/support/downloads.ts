import { join } from 'node:path';
import { describeProblem, Findings } from '../../src/base/problems.js';
import { readIndicators } from '../../src/inputs/day/indicators.js';
import { readSettlements } from '../../src/inputs/day/settlements.js';
import { formatOf } from '../../src/inputs/formats.js';
import { openSources } from '../../src/sources/files.js';
import { folderWith } from './harness.js';

const line = (...fields) => fields.map((field) => field ?? '-').join(' ');

async function rowsOf(sources, reading) {
  const format = formatOf(sources[0]);
  if (format?.holds === 'settlements')
    return (await readSettlements(sources, reading)).map((each) =>
      line(each.date, each.ticker, each.settlement, each.priceOrPu, each.traded),
    );
  if (format?.holds === 'instruments')
    return (await format.read(sources[0], reading)).map((each) =>
      line(each.date, each.ticker, each.expiry, each.firstTradingDay),
    );
  if (format?.holds !== 'indicators') return ['not a download'];
  return (await readIndicators(sources, reading))
    .all()
    .map(({ date, name, key, value, unconfirmed }) =>
      [date, name, key, value, unconfirmed && `(${unconfirmed})`].filter(Boolean).join(' '),
    );
}

/** What downloads hold, a line for each row, and then what is said of them. The first file's content picks the reader. */
export async function contentOf(files) {
  const folder = folderWith(files);
  const findings = new Findings();
  const rows = await findings.attempt(async () => {
    const sources = await Promise.all(Object.keys(files).map((name) => openSources(join(folder, name))));
    return rowsOf(sources.flat(), { findings });
  });
  const problems = findings.problems.map((problem) => `${problem.code ?? 'problem'} ${describeProblem(problem)}`);
  const warnings = findings.warnings.map(({ code, message }) => `${code} ${message}`);
  return [...(rows ?? []), ...[...problems, ...warnings].map((text) => text.replaceAll(`${folder}/`, ''))];
}
