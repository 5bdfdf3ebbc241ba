import { parse, stringify } from 'yaml';
import { InputError, refuse } from '../../base/problems.js';
import { count, quoted } from '../../base/wording.js';
import type { IsoDate } from '../../calendar/date.js';
import { isUsWinter } from '../../calendar/seasons.js';
import { type LoadedAnnex, readAnnex } from '../../inputs/annex/read.js';
import { sourceOfContent } from '../../inputs/files/source.js';
import { readingOf } from '../../inputs/options.js';
import { YAML_OPTIONS } from '../../inputs/table/yaml.js';
import { KEPT } from '../../store/render-run.js';
import type { Run } from '../../store/run.js';
import type { Assignment } from './words.js';

/** A value in the annex's YAML. Every scalar is text. */
type Node = string | Node[] | { [key: string]: Node };

function parseValue({ value, file }: Assignment): Node {
  try {
    return parse(value, { ...YAML_OPTIONS, logLevel: 'error' }) as Node;
  } catch {
    return refuse('the value is not valid YAML; write it as it would stand in the annex', { file });
  }
}

function childOf(node: Node | undefined, key: string): Node | undefined {
  return typeof node === 'object' && !Array.isArray(node) && Object.hasOwn(node, key) ? node[key] : undefined;
}

/** A list's items are counted from 0, as the annex's own errors count them. `*` is every item. */
function withValue(node: Node | undefined, [key, ...rest]: readonly string[], assignment: Assignment): Node {
  if (key === undefined) return parseValue(assignment);
  if (!Array.isArray(node))
    return { ...(typeof node === 'object' && node), [key]: withValue(childOf(node, key), rest, assignment) };
  if (key !== '*' && !node.some((_, i) => `${i}` === key))
    refuse(
      `the list has ${count(node.length, 'item')}; in place of ${quoted(key)} write ${node.map((_, i) => i).join(', ')} or * for all`,
      { file: assignment.file },
    );
  return node.map((item, i) => (key === '*' || key === `${i}` ? withValue(item, rest, assignment) : item));
}

function withAssignment(annex: Node, assignment: Assignment, date: IsoDate): Node {
  const { name, value, file } = assignment;
  const [written = '', ...keys] = name.replace(/\[(.*?)\]/g, '.$1').split('.');
  const [first] = keys;
  if (!first) refuse('it names no key of the contract; write it as DI1.window.start=16:00:00', { file });
  const contracts = childOf(annex, 'contracts');
  const code =
    Object.keys(contracts ?? {}).find((each) => each.toUpperCase() === written.toUpperCase()) ?? written;
  if (isUsWinter(date) && childOf(childOf(childOf(contracts, code), 'us_winter'), first))
    refuse(
      `on ${date} the annex's us_winter times are in force; write ${code}.us_winter.${keys.join('.')}=${value}`,
      { file },
    );
  return withValue(annex, ['contracts', code, ...keys], assignment);
}

/** The run's annex with these values set. It is read again whole, so it gets every check that a file gets. */
export async function changedAnnex(run: Run, assignments: readonly Assignment[]): Promise<LoadedAnnex> {
  let annex = parse((await run.read(`${KEPT}/annex.yaml`)).toString(), YAML_OPTIONS) as Node;
  for (const assignment of assignments) annex = withAssignment(annex, assignment, run.date);
  try {
    return await readAnnex(sourceOfContent('annex.yaml', stringify(annex)), readingOf({}));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(error.problems.map(({ column = '', message }) => ({ file: `--set ${column}`, message })));
  }
}
