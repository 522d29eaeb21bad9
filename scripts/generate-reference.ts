import fs from 'node:fs';
import { referenceFiles } from './reference.js';

for (const [file, text] of await referenceFiles()) {
  fs.writeFileSync(file, text);
  console.log(`Wrote ${file}`);
}
