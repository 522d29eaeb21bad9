import fs from 'node:fs';
import path from 'node:path';
import { executableIn } from '../../packaging/electron-download.js';
import { claimCacheEntry } from '../../system/cache.js';
import { digestOf, linkOrCopy, stampOf } from '../../system/files.js';
import { whenFree } from '../../system/moving.js';
import type { TaskContext } from '../../system/task-context.js';

/**
 * An executable that opens the app whose folder is its argument. A build without Electron's default
 * app ignores that argument, so a linked copy of it with a loader is made in the cache.
 */
export function runnableElectron(dist: string, { folders }: TaskContext): string {
  const executable = executableIn(dist);
  const hasDefaultApp = fs.existsSync(path.join(dist, 'resources', 'default_app.asar'));
  if (hasDefaultApp || process.platform !== 'linux') return executable;

  const loader = path.join(folders.resources, 'loader.cjs');
  const key = digestOf(`${dist}:${stampOf(executable)}${fs.readFileSync(loader, 'utf8')}`);
  const runner = path.join(folders.cache, 'electron', `runner-${key.slice(0, 12)}`);
  if (!fs.existsSync(runner)) makeRunner(dist, runner, loader);
  return executableIn(runner);
}

function makeRunner(dist: string, runner: string, loader: string): void {
  claimCacheEntry(runner);
  const work = fs.mkdtempSync(`${runner}.partial-`);
  try {
    fs.chmodSync(work, 0o755);
    for (const name of fs.readdirSync(dist)) {
      const [from, to] = [path.join(dist, name), path.join(work, name)];
      // Electron looks for its resources beside the real executable, so that cannot be a symlink.
      if (name === 'electron') linkOrCopy(from, to);
      else if (name !== 'resources') fs.symlinkSync(from, to);
    }
    const app = path.join(work, 'resources', 'app');
    fs.mkdirSync(app, { recursive: true });
    fs.copyFileSync(loader, path.join(app, 'loader.cjs'));
    const description = { name: 'shinydesk', version: '0.0.0', main: 'loader.cjs' };
    fs.writeFileSync(path.join(app, 'package.json'), JSON.stringify(description));
    whenFree(() => fs.existsSync(runner) || fs.renameSync(work, runner), 60_000);
  } catch (error) {
    // Another run may have finished the same runner first.
    if (!fs.existsSync(runner)) throw error;
  } finally {
    fs.rmSync(work, { recursive: true, force: true });
  }
}
