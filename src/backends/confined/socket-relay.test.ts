import { once } from 'node:events';
import fs from 'node:fs';
import http from 'node:http';
import path from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { tempFolder } from '../../../e2e/support/unit.js';
import { relayToSocket } from './socket-relay.js';

test.runIf(process.platform === 'linux')(
  'the relay serves a socket, and follows no link',
  async () => {
    const folder = tempFolder();
    const [socket, other] = [path.join(folder, 'app.sock'), path.join(folder, 'other.sock')];
    const server = http.createServer((_request, response) => response.end('ok')).listen(socket);
    await once(server, 'listening');
    const relay = await relayToSocket(0, socket);
    onTestFinished(async () => {
      await relay.close();
      server.close();
    });
    const get = () =>
      new Promise((resolve) =>
        http
          .get({ host: '127.0.0.1', port: relay.port, agent: false }, (r) =>
            resolve(r.resume().statusCode),
          )
          .on('error', () => resolve('refused')),
      );
    expect(await get()).toBe(200);
    fs.renameSync(socket, other);
    expect(await get()).toBe('refused');
    fs.symlinkSync(other, socket);
    expect(await get()).toBe('refused');
  },
);
