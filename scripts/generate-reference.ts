import fs from 'node:fs';
import { strategyNames } from './strategy-names.js';

// The other files are made from code that reads this one.
fs.writeFileSync(strategyNames.file, strategyNames.text);
const { referenceFiles } = await import('./reference.js');

for (const [file, text] of await referenceFiles()) {
  fs.writeFileSync(file, text);
  console.log(`Wrote ${file}`);
}
