import path from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { tempFolder } from '../../../e2e/support/unit.js';
import { pandocLocations } from '../../packages/pandoc.js';
import { pipConfigFiles } from '../../packages/python/pip-settings.js';
import { adviceOf } from '../../shared/failure.js';
import { compareVersions, satisfies } from '../../system/versions.js';
import { withoutCmd } from '../environment.js';
import { noInterpreter } from './failures.js';
import { usualLocations } from './locations.js';
import { parseFacts } from './probe.js';
import { parseLauncherList } from './windows.js';

const windows = {
  ProgramFiles: 'D:\\Programs',
  APPDATA: 'C:\\me\\Roaming',
  LOCALAPPDATA: 'C:\\me\\Local',
};

test.each([
  ['r', 'linux', '/opt/R/*/bin/Rscript', 'apt install r-base'],
  ['r', 'darwin', '/Library/Frameworks/R.framework/Versions/*/Resources/bin/Rscript', 'bin/macosx'],
  ['r', 'win32', 'D:\\Programs\\R\\*\\bin\\Rscript.exe', 'bin/windows'],
  ['python', 'linux', '/me/.local/share/uv/python/*/bin/python3', 'apt install python3'],
  ['python', 'darwin', '/opt/homebrew/bin/python3', 'downloads/macos'],
  ['python', 'win32', 'C:\\me\\miniconda3\\envs\\*\\python.exe', 'downloads/windows'],
] as const)('%s on %s has its locations and its advice', (language, platform, place, advice) => {
  const locations =
    platform === 'win32'
      ? usualLocations(language, platform, windows, 'C:\\me')
      : usualLocations(language, platform, {}, '/me');
  expect(locations.map(({ pattern }) => pattern)).toContain(place);
  const { failure } = noInterpreter(language, '', { usable: [], tooOld: [], broken: [] }, platform);
  expect(adviceOf(failure)).toContain(advice);
});

test("pandoc and pip's settings are looked for where each platform keeps them", () => {
  expect(pandocLocations('linux', 'x64', {}, '/me')).toContain(
    '/usr/lib/rstudio/resources/app/bin/quarto/bin/tools/x86_64/pandoc',
  );
  expect(pandocLocations('darwin', 'arm64', {}, '/me')).toContain(
    '/Applications/quarto/bin/tools/aarch64/pandoc',
  );
  expect(pandocLocations('win32', 'x64', windows, 'C:\\me')).toContain(
    'C:\\me\\Local\\Pandoc\\pandoc.exe',
  );
  expect(pipConfigFiles('linux', {}, '/me').at(-1)).toBe('/me/.config/pip/pip.conf');
  expect(pipConfigFiles('darwin', {}, '/me')).toContain(
    '/me/Library/Application Support/pip/pip.conf',
  );
  expect(pipConfigFiles('win32', windows, 'C:\\me').at(-1)).toBe('C:\\me\\Roaming\\pip\\pip.ini');
});

test('reads the py launcher', () => {
  expect(
    parseLauncherList(
      ' -V:3.12 *        C:\\Program Files\\Python312\\python.exe\r\n -3.9-64   C:\\P\\python.exe *\r\n',
    ),
  ).toMatchObject([
    { pattern: 'C:\\Program Files\\Python312\\python.exe' },
    { pattern: 'C:\\P\\python.exe' },
  ]);
});

test('an answer is read whatever a profile prints round it', () => {
  const value = fc.string({ unit: 'grapheme' });
  fc.assert(
    fc.property(fc.string(), value, fc.constantFrom('\n', '\r\n'), (noise, library, end) => {
      const lines = [
        'version=0',
        noise,
        '<shinydesk-probe>',
        `library=${library}`,
        '</shinydesk-probe>',
        noise,
      ];
      expect(parseFacts(lines.join(end))).toEqual({ library: [library] });
    }),
  );
});

test('versions are compared as numbers', () => {
  expect(compareVersions('1.10-2', '1.9.30')).toBe(1);
  expect(compareVersions('1.0', '1.0.0')).toBe(0);
  const fitting = (constraint: string) =>
    ['3.9.18', '3.10.2', '3.12.0'].filter((version) => satisfies(version, constraint));
  expect(fitting('>=3.10, <3.12')).toEqual(['3.10.2']);
  expect(fitting('~=3.10')).toEqual(['3.10.2', '3.12.0']);
  expect(fitting('~=3.10.0')).toEqual(['3.10.2']);
  expect(fitting('!=3.10.*')).toEqual(['3.9.18', '3.12.0']);
});

test('R on Windows is started without its front end, where it has one', () => {
  const folder = tempFolder({ 'x64/bin/x64/Rscript.exe': '', 'arm/bin/Rscript.exe': '' });
  const at = (file: string) => path.join(folder, file);
  expect(withoutCmd(at('x64/bin/Rscript.exe'))).toBe(at('x64/bin/x64/Rscript.exe'));
  expect(withoutCmd(at('arm/bin/Rscript.exe'))).toBe(at('arm/bin/Rscript.exe'));
});
