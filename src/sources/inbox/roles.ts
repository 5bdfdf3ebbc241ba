// Which input a file of the inbox is.
import { basename } from 'node:path';
import { classify, headerFits, isOfABook, roleByName } from '../../assembly/classify.js';
import { type Role, ROLES } from '../../assembly/inputs.js';
import { groupBy } from '../../base/collections.js';
import { Findings } from '../../base/problems.js';
import { listed, quoted } from '../../base/wording.js';
import type { Source } from '../../inputs/files/source.js';
import { folded } from '../../inputs/table/columns.js';
import { isBlank } from '../../inputs/table/grid.js';
import { peek } from '../../inputs/table/peek.js';
import { dateOfRows, dayFolderOf } from './dates.js';

/**
 * `published` is B3's settlements of a day, where `prior` is those that a day folder brings for itself. Likewise
 * `register` is B3's instruments file, and `instruments` the user's own list.
 */
export type InboxRole = Role | 'published' | 'register';

const NAMES_AT_B3 = [
  [/negociosavista|tradeintraday/i, 'trades'],
  [/instrumentsconsolidated/i, 'register'],
  [/tradeinformationconsolidated|^(sprd|pr)\d{6}/i, 'published'],
] as const;

/** B3 serves the trades in shares in the layout of those in derivatives, and tells them apart by name. */
const SHARES_FILE = /negociosavista_rv(?![a-z0-9])/i;
const NAMED_FOR_PRICES = /publi|price|pre.o|settle|ajuste|b3/i;

function roleAtB3(key: string): InboxRole | undefined {
  return NAMES_AT_B3.find(([pattern]) => pattern.test(basename(key)))?.[1];
}

/** What a name alone tells, which is all there is of a file that cannot be opened. */
export function roleOfPath(key: string): InboxRole | undefined {
  const role = roleAtB3(key) ?? roleByName(basename(key));
  return role === 'prior' && !dayFolderOf(key) ? 'published' : role;
}

/** Given prices, a prior and B3's prices have the same two columns. */
async function isPublished(source: Source, key: string): Promise<boolean> {
  const name = folded(source.base);
  if (ROLES.some((role) => name.includes(folded(role)))) return false;
  return NAMED_FOR_PRICES.test(source.base) || (!dayFolderOf(key) && (await dateOfRows(source)) !== undefined);
}

/** By its header, one input for each sheet. */
async function rolesByHeader(source: Source, key: string, findings: Findings): Promise<InboxRole[]> {
  const roles: InboxRole[] = [];
  for (const fits of groupBy(await headerFits(source), ({ sheet }) => sheet).values()) {
    const [best, ...others] = fits.map(({ role }) => role);
    if (best === 'prior' && !(await isPublished(source, key))) {
      findings.warn(
        'ambiguous-file',
        `${source.name} may hold given prices, a prior or B3's prices, and is ignored; start its name with given, prior or published`,
      );
      continue;
    }
    // The side of a trade may be its aggressor's.
    if (
      best === 'books' &&
      others.includes('trades') &&
      !/book|livro/i.test(source.base) &&
      !(await peek(source, 'level', () => true))
    )
      findings.warn(
        'ambiguous-file',
        `${source.name} has the columns of books and of trades, and is read as books; start its name with the right one`,
      );
    if (best) roles.push(best === 'prior' ? 'published' : best);
  }
  return roles;
}

async function warnOfUnreadSheets(source: Source, roles: readonly InboxRole[], findings: Findings): Promise<void> {
  const { workbookGrids } = await import('../../inputs/table/workbook/book.js');
  const filled: string[] = [];
  for (const grid of await workbookGrids(source)) {
    for await (const rows of grid.rows()) {
      if (rows.every(isBlank)) continue;
      filled.push(grid.tab?.name ?? '');
      break;
    }
  }
  if (filled.length <= roles.length) return;
  const read = (await headerFits(source)).filter(({ role }) => roles.includes(role)).map(({ sheet }) => sheet);
  const sheets = listed(filled.filter((name) => !read.includes(name)).map(quoted));
  const what = read.length > 0 ? `${sheets} is not read` : `only one of ${sheets} is read`;
  findings.warn(
    'unread-sheet',
    `${source.name} is taken for ${roles.join(' and ')}, and of its sheets ${what}; save each input in a file of its own`,
  );
}

/** The inputs that a file holds. With none, a warning has said why, unless it is B3's file of shares. */
export async function rolesOf(source: Source, key: string, findings: Findings): Promise<InboxRole[]> {
  if (isOfABook(source)) return [];
  const found = await classify(source);
  if (found?.role === 'finals') return ['published'];
  if (found?.by === 'format') {
    if (found.role === 'trades' && SHARES_FILE.test(key)) return [];
    return [found.role === 'prior' ? 'published' : found.role === 'instruments' ? 'register' : found.role];
  }
  const named = found && found.by !== 'header' ? found.role : roleAtB3(key);
  if (!found && !named)
    findings.warn(
      'unknown-file',
      `${source.name} is not recognised and is ignored; remove it, or name it for its input`,
    );
  const roles = named
    ? [named === 'prior' && !dayFolderOf(key) ? 'published' : named]
    : found
      ? await rolesByHeader(source, key, findings)
      : [];
  if (source.isWorkbook && roles.length > 0 && named !== 'annex')
    await warnOfUnreadSheets(source, roles, findings);
  return roles;
}
