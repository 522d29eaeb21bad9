import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { tempFolder } from '../../../../e2e/support/unit.js';
import { mountArguments } from './mount-arguments.js';
import { runtimePaths, SYSTEM_PATHS } from './visible-paths.js';

test.runIf(process.platform === 'linux')(
  'a runtime in the home folder works through its links, and shows nothing else',
  () => {
    const top = tempFolder({
      'disk/home/.local/bin/python': '',
      'disk/home/.local/share/keyring': '',
      'disk/home/diary': '',
      'disk/home/cache/wanted/Meta/package.rds': '',
      'disk/home/cache/other/Meta/package.rds': '',
      'disk/home/library/plain': '',
    });
    const home = path.join(top, 'home');
    fs.symlinkSync('disk/home', home);
    fs.symlinkSync('../cache/wanted', path.join(home, 'library/wanted'));
    fs.symlinkSync('../diary', path.join(home, 'library/leak'));
    const readPaths = [home, path.join(home, '.local'), path.join(home, 'library')];
    const shown = [...SYSTEM_PATHS, ...runtimePaths(readPaths, home)];
    const mounts = mountArguments(
      shown.map((file) => ({ path: file, readOnly: true })),
      [home],
    );
    const find = ['find', '-L', `${home}/`, '-type', 'f', '-printf', String.raw`%P\n`];
    const seen = execFileSync('bwrap', [...mounts, ...find], { encoding: 'utf8' });
    expect(seen.trim().split('\n').sort()).toEqual([
      '.local/bin/python',
      'cache/wanted/Meta/package.rds',
      'library/plain',
      'library/wanted/Meta/package.rds',
    ]);
  },
);
