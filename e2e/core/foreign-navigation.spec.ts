import type { Frame, Page } from '@playwright/test';
import { expectLiveApp, pyApp, startServer } from '../support/apps.js';
import { expect, test } from '../support/fixtures.js';

const html = (body: string) =>
  startServer((_request, response) =>
    response.writeHead(200, { 'content-type': 'text/html' }).end(body),
  );

/** Each way in which a frame can open a pop-up. */
const WAYS = ['open', 'noopener', 'blank first', 'form', 'ctrl+click'] as const;

async function openPopup(from: Frame, url: string, way: (typeof WAYS)[number]): Promise<void> {
  await from.evaluate(
    ([href, how]) => {
      const add = (tag: string, properties: object) =>
        document.body.appendChild(Object.assign(document.createElement(tag), properties));
      if (how === 'open') window.open(href);
      if (how === 'noopener') window.open(href, '', 'noopener,noreferrer');
      if (how === 'blank first') window.open()!.location = href;
      if (how === 'form') (add('form', { action: href, target: '_blank' }) as any).submit();
      if (how === 'ctrl+click') add('a', { href, id: 'link', text: 'Link' });
    },
    [url, way],
  );
  if (way === 'ctrl+click') await from.click('#link', { modifiers: ['ControlOrMeta'] });
}

test('a top page gets the secret from the app or a sign-in, and not from a foreign frame', async ({
  desk,
}) => {
  const [foreign, signIn] = [await html('<p>foreign</p>'), await html('<p>sign in</p>')];
  const app = pyApp({
    ui: `ui.tags.iframe(src="${foreign.origin}/")`,
    config: `desktop: {allowed_origins: ["${signIn.origin}"]}`,
  });
  const shell = await desk.launch(desk.writeApp(app));
  const page = await shell.appPage();
  const url = page.url();
  await expect(page.frameLocator('iframe').locator('p')).toHaveText('foreign');

  for (const [frame, shown] of [
    [page.frames()[1], 'Forbidden'],
    [page.mainFrame(), 'Name'],
  ] as const) {
    for (const way of WAYS) {
      const opened: Promise<Page> = shell.electron.waitForEvent('window');
      await openPopup(frame, url, way);
      const popup = await opened;
      await expect(popup.locator('body'), way).toContainText(shown);
      await popup.close();
    }
  }

  await page.evaluate((to) => void (location.href = to), signIn.origin);
  await page.waitForURL(`${signIn.origin}/`);
  await page.evaluate((to) => void (location.href = to), `${url}?code=1`);
  await expectLiveApp(page, 'signed in');
  await page.evaluate(() => history.replaceState(null, '', '/?tidy'));
  await page.reload();
  await expectLiveApp(page, 'reloaded');
});
