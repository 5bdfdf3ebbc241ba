import { Document, isCollection, isMap, isNode, isScalar, Scalar, visit } from 'yaml';
import type { Inference } from '../../calibrate/inference.js';
import type { RawAnnex } from '../../inputs/annex/schema.js';
import type { AnnexFit, CalibratedMonth, FitPair } from './result.js';

const WIDTH = 108;

function fitSentence({ basis, sameMonth, monthAfter }: AnnexFit): string {
  const what = basis === 'untraded' ? 'Untraded prices reproduced' : 'Prices reproduced from the market data';
  const share = ({ inferred, starting }: FitPair, when: string): string =>
    `${inferred.matched} of ${inferred.prices} ${when} (${starting.matched} with the starting annex)`;
  const after = monthAfter ? `; ${share(monthAfter, 'in the month after')}` : '';
  return `${what}: ${share(sameMonth, 'on the days fitted')}${after}.`;
}

function evidenceOf({ path, value, range, evidence }: Inference): string {
  const verdict = `${path.at(-1)}: ${value === undefined ? 'kept' : 'inferred'}.`;
  return [verdict, ...(range ? [`The evidence allows ${range}.`] : []), ...evidence].join(' ');
}

function commentOf(paragraphs: readonly string[]): string {
  const lines = paragraphs.flatMap((text) => text.match(new RegExp(`\\S.{0,${WIDTH}}(?=\\s|$)`, 'g')) ?? []);
  return lines.map((line) => ` ${line}`).join('\n');
}

/** Above the key or the list item at the path, or else above the nearest one that holds it. */
function annotate(document: Document, path: readonly unknown[], text: string): void {
  const parent: unknown = document.getIn(path.slice(0, -1), true);
  const node = isMap(parent)
    ? !parent.flow && parent.items.find(({ key }) => isScalar(key) && key.value === path.at(-1))?.key
    : document.getIn(path, true);
  if (isNode(node)) node.commentBefore = [node.commentBefore ?? [], commentOf([text])].flat().join('\n');
  else if (path.length > 2) annotate(document, path.slice(0, -1), text);
  else document.comment = [document.comment ?? [], commentOf([`${String(path[1])} ${text}`])].flat().join('\n');
}

/** An ordinary annex, with the evidence in its comments. */
export function annexText(raw: RawAnnex, { startedFrom, inferences, fits }: CalibratedMonth): string {
  const document = new Document(raw, { schema: 'failsafe', aliasDuplicateObjects: false });
  visit(document, {
    Collection: (_, node, above) => {
      const isBelowEntry = above.filter(isCollection).length > 2;
      const items: unknown[] = node.items;
      node.flow =
        isBelowEntry && items.every((item) => !isCollection(item)) && !node.has('window') && !node.has('call');
    },
    // Other YAML readers take a bare 16:10:00 for a number.
    Scalar: (_, node) => {
      if (/^\d+:\d/.test(String(node.value))) node.type = Scalar.QUOTE_DOUBLE;
    },
  });
  for (const fit of fits) annotate(document, ['contracts', fit.contract], fitSentence(fit));
  for (const each of inferences) annotate(document, ['contracts', each.contract, ...each.path], evidenceOf(each));
  document.commentBefore = commentOf([
    `Not B3's annex: b3-settle calibrate inferred it from history, starting from ${startedFrom ? `the annex of ${startedFrom}` : 'nothing'}.`,
    'An entry that was changed has `inferred`, and a run that reads it says so. A fit on the days fitted flatters; that of the month after does not.',
  ]);
  return document.toString({ lineWidth: 0 });
}
