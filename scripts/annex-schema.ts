import { toJsonSchema } from '@valibot/to-json-schema';
import { ANNEX } from '../src/inputs/annex/schema.js';

/** The reader takes every scalar as text; an editor sees YAML's numbers and booleans, so those are allowed too. */
function widened(_: string, node: { type?: unknown; pattern?: string }): unknown {
  if (node?.type !== 'string' || node.pattern === undefined) return node;
  const accepts = (text: string): boolean => new RegExp(node.pattern ?? '').test(text);
  return {
    ...node,
    type: ['string', ...(accepts('1') ? ['number'] : []), ...(accepts('true') ? ['boolean'] : [])],
  };
}

export function annexJsonSchema(): unknown {
  const schema = { ...toJsonSchema(ANNEX), title: 'b3-settle monthly parameter annex' };
  return JSON.parse(JSON.stringify(schema, (key, node) => (key === 'propertyNames' ? node : widened(key, node))));
}
