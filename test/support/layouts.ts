import { describeProblem, Findings } from '../../src/base/problems.js';
import { sourceOfContent } from '../../src/inputs/files/source.js';
import { mapped } from '../../src/inputs/mapping/mapped.js';
import { readMappings } from '../../src/inputs/mapping/read.js';

export async function mappingsIn(yaml) {
  const findings = new Findings();
  const mappings = await readMappings([sourceOfContent('layouts.yaml', yaml)], { findings });
  return { mappings, problems: findings.problems.map(describeProblem) };
}

/** The source under one entry, which is for trades and names every file unless it says otherwise. */
export async function under(entry, source) {
  const { mappings, problems } = await mappingsIn(JSON.stringify([{ input: 'trades', files: '*', ...entry }]));
  if (problems.length > 0) throw new Error(problems.join('\n'));
  return mapped(source, mappings);
}
