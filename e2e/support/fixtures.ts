import { test as base } from '@playwright/test';
import { Desk } from './desk.js';
import { openScreen, type Screen } from './screen.js';

export { expect } from '@playwright/test';

export const test = base.extend<{ desk: Desk }, { screen: Screen }>({
  screen: [
    async ({}, use) => {
      const screen = await openScreen();
      await use(screen);
      await screen.close();
    },
    { scope: 'worker' },
  ],
  desk: [
    async ({ screen }, use, testInfo) => {
      const desk = await Desk.open(screen.env);
      await use(desk);
      if (testInfo.status !== testInfo.expectedStatus) console.log(desk.logs().slice(-6000));
      await desk.close();
    },
    // The first one on a machine fetches Electron and Shiny.
    { timeout: 600_000 },
  ],
});

/** Call at the top of a file or a group whose subject exists on Linux alone. */
export const linuxOnly = () => test.skip(process.platform !== 'linux', 'Linux only');
