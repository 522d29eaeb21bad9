import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { exportFolder } from '../e2e/export/exporting.js';
import { portableRuntime } from '../e2e/runtimes/portable.js';
import { Desk } from '../e2e/support/desk.js';
import { resources } from '../e2e/support/paths.js';
import { startFeed } from '../e2e/updates/feed.js';
import { startVirtualDisplay } from '../src/cli/display.js';
import { rootFlags } from '../src/cli/shell-process.js';
import { attempt } from '../src/system/failure.js';
import { hashFile } from '../src/system/files.js';
import { DASHBOARDS } from './dashboards.js';
import type { Results } from './launch.js';
import { compare } from './pairs.js';

const PATIENCE_MS = 300_000;

/** The bytes that a feed serves to a bundled dashboard's AppImage, after one line was added. */
export async function measureUpdate(): Promise<Results> {
  const display = await startVirtualDisplay(resources);
  const desk = await Desk.open(display.env);
  const feed = await startFeed(path.join(desk.folder, 'out-1.0.10'));
  try {
    const { file: url, sha256 } = await portableRuntime('python');
    const release = async (version: string, line = '') => {
      const config = {
        app: { version },
        build: { runtime_strategy: 'bundled' },
        dependencies: { python: { download: { url, sha256 } } },
        updates: {
          enabled: true,
          provider: 'generic',
          generic: { url: feed.origin },
          auto_download: true,
          auto_install: true,
        },
      };
      const dir = desk.writeApp({
        ...DASHBOARDS.python,
        'app.py': line + String(DASHBOARDS.python['app.py']),
        'shinydesk.yml': JSON.stringify(config),
      });
      const out = path.join(desk.folder, `out-${version}`);
      return (await exportFolder(desk, dir, out, ['appimage'])).pathOf('appimage');
    };
    // Each export builds its bundle anew, and the longer version moves all that follows it.
    const [old, fresh] = [await release('1.0.9'), await release('1.0.10', 'print("new")\n')];

    const installed = path.join(desk.home, 'Dashboard');
    fs.copyFileSync(old, installed);
    const running = desk.start(installed, rootFlags());
    const log = () =>
      attempt(() => fs.readFileSync(path.join(desk.userData, 'logs', 'main.log'), 'utf8')) ?? '';
    for (const start = Date.now(); !log().includes('has been downloaded'); await delay(500)) {
      if (Date.now() - start > PATIENCE_MS) throw new Error(`No update came:\n${log()}`);
    }
    running.child.kill();
    await running.finished;
    if ((await hashFile(installed)) !== (await hashFile(fresh))) {
      throw new Error(`The update was not installed:\n${log()}`);
    }
    const measure = `served in ${feed.requests.length} requests, against the whole file (kB)`;
    return { [measure]: compare([[feed.bytesSent / 1000, fs.statSync(fresh).size / 1000]]) };
  } finally {
    await desk.close();
    await feed.close();
    await display.close();
  }
}
