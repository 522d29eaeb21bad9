import fs from 'node:fs';
import path from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { tempFolder } from '../../e2e/support/unit.js';
import { localDataFolder, moveLargeFiles } from './local-data.js';

test.each([
  ['linux', { LOCALAPPDATA: '/l' }, '/h/a', '/h/a'],
  ['darwin', {}, '/h/a', '/h/a'],
  ['win32', {}, 'R:\\shinydesk\\cache', 'C:\\h\\AppData\\Local\\shinydesk\\Apps\\cache'],
  ['win32', { LOCALAPPDATA: 'L:\\' }, 'R:\\a.12', 'L:\\shinydesk\\Apps\\a.12'],
  ['win32', { SHINYDESK_USER_DATA: 'E:\\a' }, 'E:\\a', 'E:\\a'],
] as const)('on %s with %o, the large files of %s are in %s', (platform, env, data, local) => {
  expect(localDataFolder(data, env, platform, 'C:\\h')).toBe(local);
});

const RELEASED = { 'browser/Cookies': 'a', 'packages/r/x': 'b', 'logs/main.log': '', 'data/y': '' };

function expectMoveTo(local: string): void {
  const roaming = tempFolder(RELEASED);
  for (const launch of ['first', 'second']) {
    expect(moveLargeFiles(roaming, local), launch).toBe(local);
    expect(fs.readdirSync(roaming)).toEqual(['data']);
    expect(fs.readdirSync(local)).toEqual(['browser', 'logs', 'packages']);
    expect(fs.readFileSync(path.join(local, 'packages/r/x'), 'utf8')).toBe('b');
  }
}

test("the release's large files move, and the app's own stay", () => {
  expectMoveTo(path.join(tempFolder(), 'Apps', 'a'));
});

test.runIf(process.platform === 'linux')('they also move to another drive', () => {
  const local = fs.mkdtempSync('/dev/shm/shinydesk-');
  onTestFinished(() => fs.rmSync(local, { recursive: true }));
  expectMoveTo(local);
});

test.skipIf(process.platform === 'win32')('where one folder cannot move, none does', () => {
  const [roaming, local] = [tempFolder(RELEASED), tempFolder()];
  fs.symlinkSync('nowhere', path.join(local, 'packages'));
  expect(moveLargeFiles(roaming, local)).toBe(roaming);
  expect(fs.readdirSync(roaming)).toEqual(['browser', 'data', 'logs', 'packages']);
});
