import { test as base } from '@playwright/test';
import { Desk } from './desk.js';
import { openScreen, type Screen } from './screen.js';

export { expect } from '@playwright/test';

export const test = base.extend<{ desk: Desk }, { display: Screen }>({
  display: [
    async ({}, use) => {
      const display = await openScreen();
      await use(display);
      await display.close();
    },
    { scope: 'worker' },
  ],
  desk: [
    async ({ display }, use, testInfo) => {
      const desk = await Desk.open(display.env);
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
