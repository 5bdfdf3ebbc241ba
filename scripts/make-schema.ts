// Writes the JSON schemas in params/ from the schemas that the readers themselves check against.
import { writeFileSync } from 'node:fs';
import { annexJsonSchema } from './annex-schema.js';
import { layoutsJsonSchema } from './layouts-schema.js';

for (const [name, schema] of Object.entries({ annex: annexJsonSchema(), layouts: layoutsJsonSchema() }))
  writeFileSync(`params/${name}.schema.json`, `${JSON.stringify(schema, undefined, 2)}\n`);
