import type { Page } from '@playwright/test';
import { expectLiveApp, pyApp, startServer } from '../support/apps.js';
import { expect, test } from '../support/fixtures.js';

/** Gives all that earlier visits stored, and adds this one's mark to each kind of storage. */
const visit = (page: Page, mark: string) =>
  page.evaluate(async (text) => {
    const result = <T>(request: IDBRequest<T>) =>
      new Promise<T>((resolve) =>
        request.addEventListener('success', () => resolve(request.result)),
      );
    const opening = indexedDB.open('notes', 3);
    opening.addEventListener('upgradeneeded', () =>
      opening.result.createObjectStore('all', { autoIncrement: true }).createIndex('by', 'text'),
    );
    const database = await result(opening);
    const writing = database.transaction('all', 'readwrite');
    const notes = result(writing.objectStore('all').index('by').getAll());
    writing.objectStore('all').add({ text, file: new Blob([text]) });
    await new Promise((resolve) => writing.addEventListener('complete', resolve));
    const found = {
      items: Object.entries(localStorage),
      cookies: document.cookie,
      files: await Promise.all((await notes).map(({ file }) => file.text())),
    };
    // What is removed must not come back with the port.
    localStorage.clear();
    localStorage.setItem(text, 'Größe');
    document.cookie = `last=${text}; max-age=600`;
    return found;
  }, mark);

test('a busy port gives way for one launch only, and the storage follows the app', async ({
  desk,
}) => {
  let squatter = await startServer();
  const { port, origin } = squatter;
  const config = `server: {port: ${port}}\npermissions: {network: false}`;
  const dir = desk.writeApp(pyApp({ config }));
  async function launch(mark: string) {
    const shell = await desk.launch(dir);
    const page = await shell.appPage();
    await expectLiveApp(page);
    const found = { ...(await visit(page, mark)), isHome: page.url() === `${origin}/` };
    await shell.quit();
    return found;
  }

  expect(await launch('a')).toEqual({ isHome: false, items: [], cookies: '', files: [] });
  expect(squatter.requests).toEqual([]);
  await squatter.close();
  expect(await launch('b')).toEqual({
    isHome: true,
    items: [['a', 'Größe']],
    cookies: 'last=a',
    files: ['a'],
  });
  squatter = await startServer(undefined, port);
  expect(await launch('c')).toEqual({
    isHome: false,
    items: [['b', 'Größe']],
    cookies: 'last=b',
    files: ['a', 'b'],
  });
  expect(squatter.requests).toEqual([]);
  await squatter.close();
});
