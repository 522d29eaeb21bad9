import fs from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { manifestWith } from '../../../e2e/export/manifests.js';
import { windowsProgram } from '../../../e2e/export/windows-program.js';
import type { Files } from '../../../e2e/support/files.js';
import { tempFolder, testContext } from '../../../e2e/support/unit.js';
import type { Platform } from '../build.js';
import { fitForCleanMachine } from './clean-machine.js';
import { readNativeFile } from '../../system/native/native-file.js';

async function warningsFor(platform: Platform, files: Files): Promise<string[]> {
  const dir = tempFolder(files);
  const runtimes = { r: { kind: 'bundled', version: '4.5.0', dir } } as const;
  const { context, logged } = testContext();
  await fitForCleanMachine(dir, { ...(await manifestWith()), runtimes }, platform, context);
  return logged;
}

function macLibrary(...needs: string[]): Buffer {
  const words = (...values: number[]) => Buffer.from(new Uint32Array(values).buffer);
  const commands = needs.map((need) =>
    Buffer.concat([words(0xc, 152, 24, 0, 0, 0), Buffer.from(need.padEnd(128, '\0'))]),
  );
  return Buffer.concat([
    words(0xfeedfacf, 0, 0, 6, needs.length, needs.length * 152, 0, 0),
    ...commands,
  ]);
}

test('for Windows, a DLL that nothing supplies and a long path are named', async () => {
  const program = windowsProgram();
  expect(await warningsFor('win', { 'a.exe': program })).toEqual([]);
  const needy = Buffer.from(
    program.toString('latin1').replace('OLEAUT32.dll', 'MSVCP999.dll'),
    'latin1',
  );
  expect(await warningsFor('win', { 'a.exe': needy, 'libs/msvcp999.dll': '' })).toEqual([]);
  expect(await warningsFor('win', { 'a.exe': needy, [`${'deep/'.repeat(35)}a.csv`]: '' })).toEqual([
    expect.stringMatching(/MSVCP999\.dll is neither.*needed by a\.exe/),
    expect.stringMatching(/more than 1\d\d characters: deep.*a\.csv/),
  ]);
});

test("for macOS, Homebrew's library is named, and the system's and R's own are not", async () => {
  const library = macLibrary(
    '/usr/lib/libc++.1.dylib',
    '/Library/Frameworks/R.framework/Versions/4.5-arm64/Resources/lib/libR.dylib',
    '@rpath/libR.dylib',
    '/opt/homebrew/lib/libgdal.dylib',
  );
  expect(await warningsFor('mac', { 'sf.so': library, 'lib/libR.dylib': '' })).toEqual([
    expect.stringMatching(/homebrew\/lib\/libgdal\.dylib is neither.*needed by sf\.so/),
  ]);
});

test("for macOS, a package is pointed at the bundled R's library", async () => {
  const framework = '/Library/Frameworks/R.framework/Versions/4.5-arm64/Resources/lib';
  const library = macLibrary(`${framework}/libR.dylib`, '/usr/lib/libc++.1.dylib');
  const dir = tempFolder({ 'library/a.so': library, 'runtime/lib/libR.dylib': '' });
  const runtimes = { r: { kind: 'bundled', version: '4.5.0', dir } } as const;
  await fitForCleanMachine(
    dir,
    { ...(await manifestWith()), runtimes },
    'mac',
    testContext().context,
  );
  expect(fs.readFileSync(path.join(dir, 'library/a.so'))).toEqual(
    macLibrary('@executable_path/../../lib/libR.dylib', '/usr/lib/libc++.1.dylib'),
  );
});

test('damage to a file never stops an export', () => {
  const file = path.join(tempFolder(), 'code');
  const samples = fc.constantFrom<[Platform, Buffer]>(
    ['win', windowsProgram()],
    ['mac', macLibrary('/usr/lib/libz.dylib')],
    ['linux', fs.readFileSync(process.platform === 'linux' ? '/bin/sh' : import.meta.filename)],
  );
  const damage = fc.array(fc.tuple(fc.nat(700), fc.nat(255)), { maxLength: 30, size: 'max' });
  fc.assert(
    fc.property(samples, damage, ([platform, sample], changes) => {
      const bytes = Buffer.from(sample);
      for (const [at, value] of changes) bytes[at] = value;
      fs.writeFileSync(file, bytes);
      expect(readNativeFile(file, platform)?.needs ?? []).toBeInstanceOf(Array);
    }),
  );
});
