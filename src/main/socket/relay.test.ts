import { EventEmitter, once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { isDeepStrictEqual } from 'node:util';
import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { WebSocket, WebSocketServer } from 'ws';
import { SOCKET_RULES, type ToPage } from '../../shared/held-socket.js';
import { relay } from './relay.js';
import { openSplitting, type SplittingSocket } from './splitting-socket.js';

const MEGABYTE = 1024 * 1024;
const PATIENT = { timeout: 30_000 };

async function openRelay() {
  const server = new WebSocketServer({ host: '127.0.0.1', port: 0 });
  await once(server, 'listening');
  const url = `ws://127.0.0.1:${(server.address() as AddressInfo).port}`;
  const { connection, options } = openSplitting(url);
  const socket = new WebSocket(url, options);
  const heard: ToPage[] = [];
  const warnings: string[] = [];
  const port = Object.assign(new EventEmitter(), {
    postMessage: (message: ToPage) => heard.push(structuredClone(message)),
    start() {},
  });
  relay(port, { socket, connection }, (line) => warnings.push(line));
  const [[app]] = await Promise.all([once(server, 'connection'), once(socket, 'open')]);
  onTestFinished(() => {
    socket.terminate();
    server.close();
  });
  const say = (data: unknown) => port.emit('message', { data });
  let taken = 0;
  const parts: Buffer[] = [];
  const messages: unknown[] = [];
  /** Does what the page does with all that has come. */
  function takeAll() {
    for (const news of heard.slice(taken)) {
      if (!('data' in news)) continue;
      const { data } = news;
      const length = typeof data === 'string' ? data.length : data.byteLength;
      say({ type: 'taken', amount: length + SOCKET_RULES.overhead });
      if (news.type === 'message')
        messages.push(typeof data === 'string' ? data : Buffer.from(data));
      else {
        parts.push(Buffer.from(news.data));
        if (news.isLast) messages.push(Buffer.concat(parts.splice(0)).toString());
      }
    }
    taken = heard.length;
    return messages;
  }
  return { app: app as WebSocket, socket, connection, say, heard, takeAll, warnings };
}

test('the server waits for a page that is behind, and nothing is lost', async () => {
  const { app, socket, heard, takeAll } = await openRelay();
  const labels = Array.from({ length: 30 }, (_, index) => String(index));
  for (const label of labels) app.send(label.padEnd(MEGABYTE));
  await expect.poll(() => socket.isPaused, PATIENT).toBe(true);
  const passed = heard.map((news) => ('data' in news ? (news.data as ArrayBuffer).byteLength : 0));
  expect(passed.reduce((sum, each) => sum + each)).toBeLessThan(SOCKET_RULES.window + MEGABYTE);

  await expect.poll(takeAll, PATIENT).toHaveLength(labels.length);
  expect(takeAll().map((data) => (data as string).trim())).toEqual(labels);
});

test('each message arrives whole and in order, wherever the connection cuts it', async () => {
  const message = fc.record({
    unit: fc.constantFrom('a', 'é€😀', '\r\n\r\n'),
    length: fc.constantFrom(0, 1, 125, 126, 65_535, 65_536, 491_520, 491_521, 983_040, 1_200_000),
    form: fc.constantFrom('text', 'text', 'bytes', 'fragments'),
  });
  const cuts = fc.array(fc.constantFrom(1, 2, 7, 4099, 70_001), { maxLength: 6 });
  await fc.assert(
    fc.asyncProperty(fc.array(message, { maxLength: 6 }), cuts, async (messages, sizes) => {
      const { app, connection, takeAll } = await openRelay();
      cutInto([...sizes, 9000], connection);
      const sent = messages.map(({ unit, length, form }) => {
        const text = unit.repeat(length / Buffer.byteLength(unit));
        if (form === 'fragments') app.send(text, { fin: false });
        app.ping('between');
        app.send(text, { binary: form === 'bytes' });
        return form === 'bytes' ? Buffer.from(text) : text.repeat(form === 'fragments' ? 2 : 1);
      });
      await expect.poll(() => takeAll().length, { ...PATIENT, interval: 2 }).toBe(sent.length);
      expect(isDeepStrictEqual(takeAll(), sent)).toBe(true);
    }),
    { numRuns: 40 },
  );
});

test('a text with a stray byte arrives, and the socket stays open', async () => {
  const { app, socket, takeAll } = await openRelay();
  app.send(Buffer.from('café', 'latin1'), { binary: false });
  await expect.poll(takeAll, PATIENT).toEqual(['caf\uFFFD']);
  expect(socket.readyState).toBe(WebSocket.OPEN);
});

/** Makes what arrives come in chunks of these sizes, in turn. */
function cutInto(sizes: number[], connection: SplittingSocket): void {
  const receive = connection.receive.bind(connection);
  let turn = 0;
  connection.receive = (chunk) => {
    for (let at = 0; at < chunk.length;)
      receive(chunk.subarray(at, (at += sizes[turn++ % sizes.length])));
  };
}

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
