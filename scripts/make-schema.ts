// Writes params/annex.schema.json from the schema that the annex reader itself checks against.
import { writeFileSync } from 'node:fs';
import { annexJsonSchema } from './annex-schema.js';

writeFileSync('params/annex.schema.json', `${JSON.stringify(annexJsonSchema(), undefined, 2)}\n`);
