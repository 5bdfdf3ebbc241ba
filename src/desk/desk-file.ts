// b3-settle.yaml holds what every command of a desk would otherwise be told by flags:
//   inbox: inbox
//   only: [DI1, DOL]
import { realpath } from 'node:fs/promises';
import { dirname, isAbsolute, join, resolve } from 'node:path';
import * as v from 'valibot';
import { unique } from '../base/collections.js';
import { InputError, refuse } from '../base/problems.js';
import { didYouMean, quoted } from '../base/wording.js';
import { isFile } from '../host/folders.js';
import { DEFAULT_OUT } from '../inputs/options.js';
import { readYaml } from '../inputs/table/yaml.js';
import { openSources } from '../sources/files.js';

export const DESK_FILE = 'b3-settle.yaml';

const PATH = v.optional(v.pipe(v.string('it is a path'), v.nonEmpty('it is a path')));
const SETTINGS = {
  inbox: PATH,
  params: PATH,
  out: PATH,
  layouts: PATH,
  only: v.optional(
    v.union(
      [
        v.array(v.string()),
        v.pipe(
          v.string(),
          v.transform((text) => text.split(',')),
        ),
      ],
      'it is a list of contracts, as [DI1, DOL]',
    ),
  ),
  approval: v.optional(v.literal('required', 'write required, or remove the line')),
};
const DESK = v.strictObject(SETTINGS, 'write one setting to a line, as in inbox: inbox');

export type DeskSettings = v.InferOutput<typeof DESK>;

/** Its paths come back as seen from the current folder. */
export async function readDeskFile(file: string): Promise<DeskSettings> {
  const [source] = await openSources(file);
  const { value, lineOf } = await readYaml(source ?? refuse('it is empty; write it again with init', { file }));
  const { issues, output, success } = v.safeParse(DESK, value ?? {});
  if (!success)
    throw new InputError(
      issues.map(({ path, expected, message }) => {
        const key = path && String(path[0].key);
        const known = Object.keys(SETTINGS);
        const isUnknown = key !== undefined && expected === 'never';
        const unknown = `${quoted(key ?? '')} is not a setting${didYouMean(key ?? '', known) || `; the settings are ${known.join(', ')}`}`;
        return {
          file,
          line: lineOf(key ? [key] : []),
          column: isUnknown ? undefined : key,
          message: isUnknown ? unknown : message,
        };
      }),
    );
  const place = (path?: string): string | undefined =>
    path === undefined || isAbsolute(path) ? path : join(dirname(file), path);
  return {
    ...output,
    inbox: place(output.inbox),
    params: place(output.params),
    out: place(output.out ?? DEFAULT_OUT),
    layouts: place(output.layouts),
  };
}

/** The path without links, if it is there. */
const realPath = (path: string): Promise<string> => realpath(path).catch(() => resolve(path));

function foldersAbove(path: string): string[] {
  return dirname(path) === path ? [] : [dirname(path), ...foldersAbove(dirname(path))];
}

/** Whether changes to a store need a second person. A desk file above the store counts from whatever folder one works in. */
export async function needsApproval({
  approval,
  out = DEFAULT_OUT,
}: {
  readonly approval?: 'required';
  readonly out?: string;
}): Promise<boolean> {
  if (approval) return true;
  const store = await realPath(out);
  for (const folder of unique([resolve(out), store].flatMap(foldersAbove))) {
    const file = join(folder, DESK_FILE);
    const desk = (await isFile(file)) ? await readDeskFile(file) : undefined;
    if (desk?.approval && (await realPath(desk.out ?? '')) === store) return true;
  }
  return false;
}
