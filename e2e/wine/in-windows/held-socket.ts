import assert from 'node:assert/strict';
import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { test } from 'node:test';
import { WebSocket, WebSocketServer } from 'ws';
import { openSplitting } from '../../../src/main/socket/splitting-socket.js';

/** The app's test cannot show this, as its old Electron reads sockets through an adapter. */
export function checkHeldSocket(): void {
  void test('a held socket reads a long text, and closes when its server is gone', async (t) => {
    const server = new WebSocketServer({ host: '127.0.0.1', port: 0 });
    t.after(() => server.close());
    await once(server, 'listening');
    const url = `ws://127.0.0.1:${(server.address() as AddressInfo).port}`;
    const { connection, options } = openSplitting(url);
    const parts: Buffer[] = [];
    connection.onPart = (bytes) => parts.push(Buffer.from(bytes.slice(0)));
    const socket = new WebSocket(url, options);
    const [app, request] = await once(server, 'connection');

    const long = 'é€😀'.repeat(200_000);
    app.send(long);
    app.send('short');
    assert.equal(String((await once(socket, 'message'))[0]), 'short');
    assert.ok(Buffer.concat(parts).toString() === long);

    const ending = Promise.all([once(connection, 'error'), once(socket, 'close')]);
    request.socket.resetAndDestroy();
    const [[error], [closeCode]] = await ending;
    assert.deepEqual([error.code, closeCode], ['ECONNRESET', 1006]);
  });
}
