import { ensure } from '../../base/collections.js';

/** Markup that is safe to place in a page. Only the `html` tag makes it, so any other text gets escaped. */
export class Html {
  constructor(readonly text: string) {}
}

type Part = Html | string | number | undefined | false | readonly Part[];

function render(part: Part): string {
  if (part instanceof Html) return part.text;
  if (typeof part === 'object') return part.map(render).join('');
  return part === undefined || part === false
    ? ''
    : `${part}`.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

const compacted = new Map<TemplateStringsArray, string[]>();

/** The source's indentation is dropped: a year's report would repeat it a million times. */
export function html(strings: TemplateStringsArray, ...parts: Part[]): Html {
  const literals = ensure(compacted, strings, () =>
    strings.map((text) => text.replace(/\n\s*(>?)/g, (_, end: string) => end || '\n')),
  );
  return new Html(literals.map((text, i) => text + render(parts[i])).join(''));
}
