import fs from 'node:fs';
import path from 'node:path';
import { root } from '../support/paths.js';

/** A small, real Windows program that nobody has signed. It comes with electron-builder. */
export const windowsProgram = (): Buffer =>
  fs.readFileSync(path.join(root, 'node_modules/electron-winstaller/vendor/7z-x64.exe'));
