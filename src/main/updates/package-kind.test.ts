import path from 'node:path';
import { expect, test } from 'vitest';
import type { Files } from '../../../e2e/support/files.js';
import { tempFolder } from '../../../e2e/support/unit.js';
import { packageKind } from './package-kind.js';

function kindOf(platform: NodeJS.Platform, files: Files, env = (_folder: string) => ({})) {
  const folder = tempFolder(files);
  const [execPath, resourcesPath] = [path.join(folder, 'demo'), path.join(folder, 'resources')];
  return packageKind({ platform, env: env(folder), execPath, resourcesPath });
}

test('each kind of package is told apart', () => {
  expect(kindOf('darwin', {})).toBe('mac');
  expect(kindOf('win32', { 'Uninstall Demo.exe': '' })).toBe('nsis');
  expect(kindOf('win32', {})).toBe('folder');
  expect(kindOf('linux', {})).toBe('folder');
  expect(kindOf('linux', { 'resources/package-type': 'rpm\n' })).toBe('rpm');
  expect(kindOf('linux', {}, (APPDIR) => ({ APPDIR, APPIMAGE: '/a.AppImage' }))).toBe('appimage');
  expect(kindOf('linux', {}, (SNAP) => ({ SNAP }))).toBe('snap');
});

test("an app that was started from another program's AppImage never replaces that one", () => {
  const inherited = () => ({ APPIMAGE: '/editor.AppImage', APPDIR: tempFolder() });
  expect(kindOf('linux', {}, inherited)).toBe('folder');
  expect(kindOf('linux', { 'resources/package-type': 'deb' }, inherited)).toBe('deb');
  expect(kindOf('linux', {}, () => ({ FLATPAK_ID: 'a.b.c' }))).toBe('folder');
});
