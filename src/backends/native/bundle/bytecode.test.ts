import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { shinyPython } from '../../../../e2e/support/python.js';
import { tempFolder, testContext } from '../../../../e2e/support/unit.js';
import { compileBytecode } from './bytecode.js';

test('bytecode is the same in any folder, and does not depend on file times', async () => {
  const python = { executable: await shinyPython(), env: process.env };
  async function compiled() {
    const dir = tempFolder({
      'library/pkg/a.py': 'def f(x): return x in {"one", "two", "three"}',
      'library/pkg/template.py': '{% not python %}',
    });
    await compileBytecode(dir, python, testContext().context);
    const cache = path.join(dir, 'library/pkg/__pycache__');
    return fs.readdirSync(cache).map((name) => fs.readFileSync(path.join(cache, name)));
  }
  const first = await compiled();
  expect(first.map((bytes) => bytes[4])).toEqual([1]);
  expect(await compiled()).toEqual(first);
}, 60_000);
