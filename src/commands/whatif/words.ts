import { refuse } from '../../base/problems.js';
import { quoted } from '../../base/wording.js';

/** One change as it was typed: `--price DI1F27=14.2` has the name `DI1F27` and the value `14.2`. */
export interface Assignment {
  readonly name: string;
  readonly value: string;
  /** The flag and its text, which an error starts with. */
  readonly file: string;
}

/** `example` shows the form. A name may be given once. */
export function parseAssignments(texts: readonly string[] = [], flag: string, example: string): Assignment[] {
  const names = new Set<string>();
  return texts.map((text) => {
    const [, name, value] = /^\s*([^=]*[^=\s])\s*=\s*(\S.*?)\s*$/.exec(text) ?? [];
    if (!name || !value) refuse(`${flag} ${quoted(text)} needs a name and a value; write it as ${example}`);
    if (names.has(name.toUpperCase())) refuse(`${flag} names ${name} twice; keep one`);
    names.add(name.toUpperCase());
    return { name, value, file: `${flag} ${text}` };
  });
}
