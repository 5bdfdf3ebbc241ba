import { dirname, extname, relative, resolve, sep } from 'node:path';
import { refuse } from '../base/problems.js';
import { isFolder } from '../host/folders.js';

/**
 * Checks the file that `--to` names, and gives its extension in lower case. It must have one of `extensions`, as
 * `.csv`, and lie outside the stored runs of `out`.
 */
export async function requireDestination(
  file: string,
  out: string,
  extensions: readonly string[],
): Promise<string> {
  const cure = `give --to a file name that ends in ${extensions.join(' or ')}`;
  if (await isFolder(file)) refuse(`it is a folder; ${cure}`, { file });
  const extension = extname(file).toLowerCase();
  if (!extensions.includes(extension)) refuse(`that kind of file cannot be written here; ${cure}`, { file });
  const [day = '', run = ''] = relative(resolve(out), dirname(resolve(file))).split(sep);
  if (/^\d{4}-\d\d-\d\d$/.test(day) && /^(run-\d+|latest)$/i.test(run))
    refuse('a stored run is never changed; give --to a place outside it', { file });
  return extension;
}
