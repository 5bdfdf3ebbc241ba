import { basename } from 'node:path';
import { INPUT_NAMES, type InputName } from '../inputs/day/names.js';
import type { Source } from '../inputs/files/source.js';
import { formatOf } from '../inputs/formats.js';
import { coveredBy } from '../inputs/layouts/coverage.js';
import { mapped } from '../inputs/mapping/mapped.js';
import type { Mapping } from '../inputs/mapping/mapping.js';
import { folded } from '../inputs/table/columns.js';
import { peek } from '../inputs/table/peek.js';
import { type Role, ROLES, tellingHeaders } from './inputs.js';

const NOTES = /^(readme|leia-?me)\b|\.md$|^b3-settle\.ya?ml$/i;
const LEFT_BY_SYSTEMS = /^(\.|~\$|thumbs\.db$|desktop\.ini$)/i;
/** What travels beside a download: Windows' mark of where it came from, and checksums. */
const COMPANIONS = /[:\uf03a]Zone\.Identifier$|\.(sha(1|256|512)(sum)?|md5|sig|asc)$/i;
/** Left by an editor, or renamed to be withdrawn. */
export const BACKUP = /(~|\.(bak|bkp|old|orig))$/i;
export const UNFINISHED = /\.(tmp|part|partial|filepart|crdownload|download)$/i;

export function isIgnored(name: string): boolean {
  return NOTES.test(name) || LEFT_BY_SYSTEMS.test(name) || COMPANIONS.test(name);
}

/** What a file is for, and what told. A file of anyone's settlements is a `prior`. */
export interface Classified {
  readonly role: Role;
  readonly by: 'layouts' | 'format' | 'name' | 'header';
}

/** The name may start with a date. */
export function roleByName(name: string): Role | undefined {
  if (/^layouts\b/i.test(name)) return /\.ya?ml$/i.test(name) ? 'layouts' : undefined;
  const words = folded(name.replace(/^[\d\W_]+/, ''));
  return coveredBy(name) ?? ROLES.find((role) => words.startsWith(folded(role)));
}

/** A table with the telling columns of an input. */
export interface HeaderFit {
  readonly role: InputName;
  /** In a workbook. */
  readonly sheet?: string;
}

/** Every input whose header the file has. Those that ask for more columns come first. */
export async function headerFits(source: Source, among: readonly InputName[] = INPUT_NAMES): Promise<HeaderFit[]> {
  const forms = among.flatMap((role) => tellingHeaders(role).map((header) => ({ role, header })));
  const fits: HeaderFit[] = [];
  for (const { role, header } of forms.sort((a, b) => b.header.split(' ').length - a.header.split(' ').length)) {
    const table = await peek(source, header, () => true);
    // An empty list fits every layout.
    if (table?.hasRow) fits.push({ role, sheet: table.sheet });
  }
  return fits;
}

/** The source with the entry of the desk's layouts that describes it, if one does. No pattern claims the settings themselves. */
export function withLayout(source: Source, mappings: readonly Mapping[]): Source {
  const isSetting = ['annex', 'layouts'].includes(roleByName(source.base) ?? '') || coveredBy(source.base);
  return (isSetting ? undefined : mapped(source, mappings)) ?? source;
}

/** A book's positions and fills are no input of a day, and are passed over in silence. */
export const isOfABook = ({ mapping }: Source): boolean =>
  mapping !== undefined && !INPUT_NAMES.some((name) => name === mapping.input);

/** By the desk's layouts, else by a publisher's format, else by its own name or its archive's, else by its header. */
export async function classify(source: Source): Promise<Classified | undefined> {
  const described = INPUT_NAMES.find((name) => name === source.mapping?.input);
  if (described) return { role: described, by: 'layouts' };
  const holds = formatOf(source)?.holds;
  if (holds === 'settlements')
    return { role: roleByName(source.base) === 'finals' ? 'finals' : 'prior', by: 'format' };
  if (holds) return { role: holds, by: 'format' };
  const named = roleByName(source.base) ?? roleByName(basename(source.path));
  if (named) return { role: named, by: 'name' };
  const [fit] = await headerFits(source);
  return fit && { role: fit.role, by: 'header' };
}
