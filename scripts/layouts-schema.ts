import { toJsonSchema } from '@valibot/to-json-schema';
import { columnNames, MAPPED_INPUTS } from '../src/inputs/mapping/inputs.js';
import { LAYOUTS } from '../src/inputs/mapping/schema.js';

/** The reader takes every scalar as text, where an editor sees YAML's numbers and booleans too. */
function widened(_: string, node: { type?: unknown; enum?: unknown }): unknown {
  return node?.type === 'string' && !node.enum ? { ...node, type: ['string', 'number', 'boolean'] } : node;
}

export function layoutsJsonSchema(): unknown {
  const { items, ...list } = toJsonSchema(LAYOUTS);
  const columnsByInput = MAPPED_INPUTS.map((input) => {
    const keys = { type: 'object', propertyNames: { enum: columnNames(input) } };
    return {
      if: { properties: { input: { const: input } } },
      then: { properties: { columns: keys, values: keys } },
    };
  });
  const schema = { ...list, title: 'b3-settle layouts', items: { ...(items as object), allOf: columnsByInput } };
  return JSON.parse(JSON.stringify(schema, widened));
}
