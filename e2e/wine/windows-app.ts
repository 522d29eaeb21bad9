import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { createPackage, extractAll } from '@electron/asar';
import { expect } from '@playwright/test';
import getPort from 'get-port';
import WebSocket from 'ws';
import { root } from '../support/paths.js';
import type { Wine } from './wine.js';

const WINE_FLAGS = [
  '--no-sandbox',
  '--disable-gpu',
  '--disable-features=CalculateNativeWinOcclusion',
];

const ADAPTERS = { 'main.cjs': 'old-electron.cjs', 'preload/app.cjs': 'old-chromium.cjs' };

/** Puts the adapters for the tests' old Electron before an exported app's shell. */
export async function adaptToOldElectron(appFolder: string): Promise<void> {
  const archive = path.join(appFolder, 'resources', 'app.asar');
  const shell = `${archive}.opened`;
  extractAll(archive, shell);
  for (const [bundle, adapter] of Object.entries(ADAPTERS)) {
    const files = [path.join(root, 'e2e', 'wine', adapter), path.join(shell, bundle)];
    const [before, code] = files.map((file) => fs.readFileSync(file, 'utf8'));
    fs.writeFileSync(files[1]!, `'use strict';\n(() => {\n${before}})();\n${code}`);
  }
  await createPackage(shell, archive);
  fs.rmSync(shell, { recursive: true });
}

/** Starts a shipped app. Its Chromium is too old for Playwright, so this speaks to it directly. */
export async function launchApp(wine: Wine, executable: string) {
  const port = await getPort();
  const flags = [...WINE_FLAGS, `--remote-debugging-port=${port}`];
  const started = await wine.start([wine.path(executable), ...flags]);

  /** Sends a command to the app's page. Undefined while there is none. */
  async function send(method: string, params = {}): Promise<WebSocket | undefined> {
    const pages: { url: string; webSocketDebuggerUrl: string }[] = await fetch(
      `http://127.0.0.1:${port}/json/list`,
    ).then(
      (response) => response.json(),
      () => [],
    );
    const page = pages.find(({ url }) => url.startsWith('http://127.0.0.1'));
    if (!page) return undefined;
    const socket = new WebSocket(page.webSocketDebuggerUrl).on('error', () => {});
    await once(socket, 'open');
    socket.send(JSON.stringify({ id: 1, method, params }));
    return socket;
  }

  async function evaluate(expression: string): Promise<unknown> {
    const socket = await send('Runtime.evaluate', { expression });
    if (!socket) return undefined;
    const [answer] = await once(socket, 'message');
    socket.close();
    return JSON.parse(String(answer)).result?.result.value;
  }

  const greeting = () => evaluate(`document.querySelector('#greeting')?.textContent`);
  return {
    async expectCleanExit() {
      const { code, output } = await started.finished;
      expect(code, output).toBe(0);
    },
    /** Changes the input and sees the output follow. */
    async expectLive(name: string) {
      await expect.poll(greeting, { timeout: 240_000 }).toContain('Hello');
      await evaluate(`void $('#name').val(${JSON.stringify(name)}).trigger('change')`);
      await expect.poll(greeting).toBe(`Hello ${name}`);
    },
  };
}
