import { LIMITS } from '../../../base/limits.js';
import { type Part, visitPart } from './xml.js';

/** A cell's text is in `<t>` elements, one for each change of font. Those under `<rPh>` only spell it out. */
export function withRun(text: string, run: string, parent?: string): string {
  return parent === 'rPh' || text.length > LIMITS.lineBytes ? text : text + run;
}

/** Excel writes a carriage return as `_x000D_`. */
export function unescaped(text: string): string {
  return text.replace(/_x([\dA-F]{4})_/gi, (_, code: string) => String.fromCharCode(parseInt(code, 16)));
}

/** The texts that cells refer to by number. There may be millions, so they are packed outside the heap. */
export async function readSharedStrings(
  part: Part | undefined,
  most: number,
): Promise<(index: number) => string | undefined> {
  const size = part?.size ?? 0;
  // A byte of XML is at most one character, and the shortest entry is `<si/>`. Pages never written cost nothing.
  const packed = Buffer.alloc(2 * size);
  const ends = new Uint32Array(Math.ceil(size / 5) + 1);
  let count = 0;
  let end = 0;
  let text = '';
  await visitPart(part, {
    isDone: () => count >= most,
    close(name, run, parent) {
      if (name === 't') text = withRun(text, run, parent);
      if (name !== 'si') return;
      ends[++count] = end += packed.write(unescaped(text), end, 'utf16le');
      text = '';
    },
  });
  return (index) =>
    Number.isInteger(index) && index >= 0 && index < count
      ? packed.toString('utf16le', ends[index], ends[index + 1])
      : undefined;
}
