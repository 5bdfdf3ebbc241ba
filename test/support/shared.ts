import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { describe } from 'vitest';

const DATA = join('..', 'shared', 'data');
const isPresent = existsSync(DATA);

export const data = (...path) => join(DATA, ...path);

/** Tests on B3's real files, which are not part of this repository. */
export function describeWithRealData(name, body) {
  if (!isPresent) process.stderr.write(`Skipping "${name}": there is no reference data in ${DATA}\n`);
  describe.skipIf(!isPresent)(name, body);
}
