import { EventEmitter, once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import { WebSocket, WebSocketServer } from 'ws';
import { SOCKET_RULES, type ToPage } from '../../shared/held-socket.js';
import { relay } from './relay.js';

const MEGABYTE = 1024 * 1024;
const PATIENT = { timeout: 30_000 };

async function openRelay() {
  const server = new WebSocketServer({ host: '127.0.0.1', port: 0 });
  await once(server, 'listening');
  const socket = new WebSocket(`ws://127.0.0.1:${(server.address() as AddressInfo).port}`);
  const heard: ToPage[] = [];
  const warnings: string[] = [];
  const port = Object.assign(new EventEmitter(), {
    postMessage: (message: ToPage) => heard.push(message),
    start() {},
  });
  relay(port, socket, (line) => warnings.push(line));
  const [[app]] = await Promise.all([once(server, 'connection'), once(socket, 'open')]);
  onTestFinished(() => {
    socket.terminate();
    server.close();
  });
  const say = (data: unknown) => port.emit('message', { data });
  const messages = () => heard.flatMap((news) => (news.type === 'message' ? [news.data] : []));
  return { app: app as WebSocket, socket, say, heard, messages, warnings };
}

test('the server waits for a page that is behind, and nothing is lost', async () => {
  const { app, socket, say, messages } = await openRelay();
  const labels = Array.from({ length: 30 }, (_, index) => String(index));
  for (const label of labels) app.send(label.padEnd(MEGABYTE));
  await expect.poll(() => socket.isPaused, PATIENT).toBe(true);
  expect(messages().length).toBeLessThanOrEqual(SOCKET_RULES.window / MEGABYTE + 1);

  let taken = 0;
  const takeAll = () => {
    say({
      type: 'taken',
      amount: (messages().length - taken) * (MEGABYTE + SOCKET_RULES.overhead),
    });
    return (taken = messages().length);
  };
  await expect.poll(takeAll, PATIENT).toBe(labels.length);
  expect(messages().map((data) => (data as string).trim())).toEqual(labels);
});

test.each([
  ['does not wait', Array(20).fill({ type: 'message', data: 'x'.repeat(MEGABYTE) })],
  ['confirms what it never got', [{ type: 'taken', amount: 1 }]],
  ['sends neither text nor bytes', [{ type: 'message', data: {} }]],
  ['closes with a reserved code', [{ type: 'close', code: 1006 }]],
  ['sends nothing', [null]],
])('a page that %s is cut off', async (_fault, sent) => {
  const { say, heard, warnings } = await openRelay();
  sent.forEach(say);
  await expect.poll(() => heard, PATIENT).toContainEqual({ type: 'close', code: 1006, reason: '' });
  expect(warnings).toEqual([expect.stringContaining("Closed the page's socket")]);
});
