import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { tempFolder } from '../../../e2e/support/unit.js';
import { replaceAppImage } from './appimage-file.js';

test('an install that fails leaves the old AppImage, and nothing else', async () => {
  const folder = tempFolder({ 'demo-1.0.0.AppImage': 'old' });
  const current = path.join(folder, 'demo-1.0.0.AppImage');
  const gone = path.join(tempFolder(), 'demo-1.0.1.AppImage');
  await expect(replaceAppImage(current, gone)).rejects.toThrow('ENOENT');
  expect(fs.readdirSync(folder)).toEqual(['demo-1.0.0.AppImage']);
  expect(fs.readFileSync(current, 'utf8')).toBe('old');
});
