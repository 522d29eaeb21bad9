import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { tempFolder } from '../../e2e/support/unit.js';
import { exportedExecutable } from './exported-program.js';

test.skipIf(process.platform === 'win32')('a macOS bundle is found in its folder too', () => {
  const program = 'My App.app/Contents/MacOS/My App';
  const out = tempFolder({ [program]: '', 'My App.app/Contents/Resources/shinydesk/icon.png': '' });
  fs.chmodSync(path.join(out, program), 0o755);
  expect(exportedExecutable(out)).toBe(path.join(out, program));
  expect(exportedExecutable(path.join(out, 'My App.app'))).toBe(path.join(out, program));
});

test("an author's folder is no program", () => {
  const dir = tempFolder({ 'app.R': '', 'notes.app': '' });
  expect(exportedExecutable(dir)).toBeUndefined();
  expect(exportedExecutable(path.join(dir, 'absent'))).toBeUndefined();
});
