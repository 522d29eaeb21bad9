import fs from 'node:fs';
import { createRequire } from 'node:module';
import { expect, test, type Page } from '@playwright/test';
import type { AxeResults } from 'axe-core';
import type { Appearance } from '../../src/shared/appearance.js';
import { failure } from '../../src/shared/failure.js';
import { LIFECYCLE_ORIGIN, STATUS_CHANNEL } from '../../src/shared/ipc.js';
import type { LifecycleState } from '../../src/shared/states.js';
import type { LaunchedShell } from '../support/launched-shell.js';

export const THEMES = ['light', 'dark'] as const;

const axeSource = fs.readFileSync(createRequire(import.meta.url).resolve('axe-core'), 'utf8');

/** Runs axe on the page, and keeps a picture of it among the test's results. */
export async function expectAccessible(page: Page, name: string): Promise<void> {
  await page.screenshot({ path: test.info().outputPath(`${name}.png`) });
  if (!(await page.evaluate(() => 'axe' in window))) await page.evaluate(axeSource);
  const { violations, passes } = await page.evaluate<AxeResults>('axe.run({ iframes: false })');
  const found = violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`));
  expect(found, name).toEqual([]);
  expect(passes.length).toBeGreaterThan(0);
}

export async function setTheme(shell: LaunchedShell, page: Page, theme: 'light' | 'dark') {
  await shell.electron.evaluate(({ nativeTheme }, name) => (nativeTheme.themeSource = name), theme);
  await page.waitForFunction(`matchMedia('(prefers-color-scheme: ${theme})').matches`);
  // Listeners hear of it with the next frame.
  await page.evaluate(() => new Promise(requestAnimationFrame));
}

/** Gives a way to show any state on the real page, sent over the channel that the shell uses. */
export async function stateSender(shell: LaunchedShell, page: Page) {
  const appearance = await page.evaluate(
    () => new Promise<Appearance>((resolve) => window.lifecycle.onStatus((_, it) => resolve(it))),
  );
  return async (state: LifecycleState, changes: Partial<Appearance> = {}) => {
    await shell.electron.evaluate(
      ({ webContents }, [origin, channel, ...message]) =>
        webContents
          .getAllWebContents()
          .find((contents) => contents.getURL().startsWith(origin))!
          .send(channel, ...message),
      [LIFECYCLE_ORIGIN, STATUS_CHANNEL, state, { ...appearance, ...changes }] as const,
    );
    await expect(page.locator('body')).toHaveAttribute('data-view', state.view);
  };
}

const appId = 'distributions';

export const STATES = {
  splash: { view: 'splash', appId },
  progress: { view: 'progress', appId, detail: 'Downloading R 4.5.1', percent: 62 },
  packages: {
    view: 'confirm-packages',
    appId,
    language: 'r',
    packages: [
      { name: 'ggplot2', wanted: '>= 3.5.0', installed: '3.4.1' },
      { name: 'DT' },
      { name: 'readxl' },
    ],
    destination: '/home/user/.config/shinydesk/data-workbench/libraries/r-4.5',
  },
  runtime: {
    view: 'pick-runtime',
    appId,
    language: 'r',
    options: [
      { version: '4.5.1', origin: 'rig', executable: '/opt/R/4.5.1/bin/Rscript' },
      { version: '4.2.2', origin: 'System', executable: '/usr/bin/Rscript' },
    ],
  },
  error: {
    view: 'error',
    appId,
    wasRunning: false,
    canChangeRuntime: true,
    failure: failure('start-failed', {
      log: `${'Loading required package: shiny\n'.repeat(30)}Error: cannot open file 'sales.csv'\nExecution halted`,
    }),
  },
  stopping: { view: 'stopping' },
} satisfies Record<string, LifecycleState>;
