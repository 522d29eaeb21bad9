import { expect } from '@playwright/test';
import type { Files } from '../support/files.js';
import type { LaunchedShell } from '../support/launched-shell.js';
import type { Screen } from '../support/screen.js';

/** The id of the one visible window with this title, once it has the keyboard. */
export async function activate(display: Screen, title: string): Promise<string> {
  await expect.poll(() => display.windows(title)).toHaveLength(1);
  const [id] = await display.windows(title);
  await display.run('xdotool', 'windowactivate', '--sync', id!);
  return id!;
}

/** Records the addresses handed to the system, in place of opening a browser. */
export function recordOutsideLinks(shell: LaunchedShell): Promise<() => Promise<string[]>> {
  return shell.follow(({ shell: system }) => {
    const urls: string[] = [];
    system.openExternal = async (url) => void urls.push(url);
    system.openPath = async (file) => (urls.push(file), '');
    return urls;
  });
}

/** A suite of these apps, which all share one app's files. */
export function suiteOf(apps: object[], app: Files, config: object = {}): Files {
  const entries = apps.map((entry, index) => ({ id: `app${index}`, path: 'app', ...entry }));
  return {
    ...Object.fromEntries(Object.entries(app).map(([name, text]) => [`app/${name}`, text])),
    '_shinyelectron.yml': JSON.stringify({ ...config, apps: entries }),
  };
}
