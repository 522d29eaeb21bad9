import dgram from 'node:dgram';
import { once } from 'node:events';
import fs from 'node:fs';
import net from 'node:net';
import path from 'node:path';
import type { Page } from '@playwright/test';
import { expectLiveApp, pyApp, startServer } from '../support/apps.js';
import { expect, linuxOnly, test } from '../support/fixtures.js';

linuxOnly();

const FAKE_DEVICES = ['--use-fake-device-for-media-stream'];

const capture = (page: Page, kind: 'video' | 'audio') =>
  page.evaluate(
    (wanted) =>
      navigator.mediaDevices.getUserMedia({ [wanted]: true }).then(
        (stream) => stream.getTracks()[0]!.readyState,
        (error) => error.name,
      ),
    kind,
  );

const locate = (page: Page) =>
  page.evaluate(
    () =>
      new Promise((done) => navigator.geolocation.getCurrentPosition(done, (e) => done(e.code))),
  );
const PERMISSION_DENIED = 1;

test('with no network the page is held to its origin, and no device is listed', async ({
  desk,
}) => {
  const other = await startServer();
  const reached: string[] = [];
  const tcp = net.createServer((client) => reached.push('tcp') && client.destroy()).unref();
  const udp = dgram.createSocket('udp4', () => reached.push('udp')).unref();
  await Promise.all([
    once(tcp.listen(0, '127.0.0.1'), 'listening'),
    once(udp.bind(0, '127.0.0.1'), 'listening'),
  ]);
  const ports = { tcp: (tcp.address() as net.AddressInfo).port, udp: udp.address().port };
  const dir = desk.writeApp(pyApp({ config: 'permissions: {network: false}' }));
  const shell = await desk.launch(dir, { args: FAKE_DEVICES });
  const page = await shell.appPage();

  const outcomes = await page.evaluate(async (origin) => {
    const settled = (target: EventTarget, success: string) =>
      new Promise((done) => {
        target.addEventListener(success, () => done('reached'));
        target.addEventListener('error', () => done('blocked'));
      });
    document.body.append(Object.assign(document.createElement('iframe'), { src: origin }));
    navigator.sendBeacon(origin);
    window.open(origin);
    return Promise.all([
      fetch(origin, { mode: 'no-cors' }).then(
        () => 'reached',
        () => 'blocked',
      ),
      settled(Object.assign(new Image(), { src: origin }), 'load'),
      settled(new WebSocket(origin.replace('http', 'ws')), 'open'),
    ]);
  }, other.origin);
  expect(outcomes).toEqual(['blocked', 'blocked', 'blocked']);

  await page.evaluate(async (to) => {
    const link = { rel: 'preconnect', href: `http://127.0.0.1:${to.tcp}` };
    document.head.append(Object.assign(document.createElement('link'), link));
    const urls = [`turn:127.0.0.1:${to.udp}`, `turn:127.0.0.1:${to.tcp}?transport=tcp`];
    const peer = new RTCPeerConnection({ iceServers: [{ urls, username: 'a', credential: 'b' }] });
    peer.createDataChannel('out');
    await peer.setLocalDescription();
    await new Promise((done) => setTimeout(done, 3000));
    peer.close();
  }, ports);
  await expectLiveApp(page);
  expect([reached, other.requests]).toEqual([[], []]);

  expect(await capture(page, 'video')).toBe('NotAllowedError');
  expect(await capture(page, 'audio')).toBe('NotAllowedError');
  expect(await locate(page)).toBe(PERMISSION_DENIED);
});

test('listed devices ask once, and answers can be withdrawn', async ({ desk, display }) => {
  const config = 'permissions: {devices: [camera, microphone, serial], usb: ["2341:0043"]}';
  const dir = desk.writeApp(pyApp({ config }));
  const answered = async <T>(result: Promise<T>, key: string, title = 'Allow access') => {
    await display.answerDialog(title, { key });
    return result;
  };
  let shell = await desk.launch(dir, { args: FAKE_DEVICES });
  let page = await shell.appPage();
  expect(await answered(capture(page, 'video'), 'Escape')).toBe('NotAllowedError');
  expect(await answered(capture(page, 'video'), 'alt+a')).toBe('live');
  expect(await answered(capture(page, 'audio'), 'alt+b')).toBe('NotAllowedError');
  expect(await locate(page)).toBe(PERMISSION_DENIED);
  await shell.quit();

  shell = await desk.launch(dir, { args: FAKE_DEVICES });
  page = await shell.appPage();
  expect(await capture(page, 'video')).toBe('live');
  expect(await capture(page, 'audio')).toBe('NotAllowedError');

  // No USB device is at hand, so the chooser gets its list from here.
  const chosen = shell.electron.evaluate(({ webContents }) => {
    const { session } = webContents
      .getAllWebContents()
      .find((each) => each.getURL().startsWith('http'))!;
    const deviceList = [
      { deviceId: 'unlisted', vendorId: 0x1050, productId: 0x0407, productName: 'Key' },
      { deviceId: 'listed', vendorId: 0x2341, productId: 0x0043, productName: 'Board' },
    ];
    return new Promise((answer) =>
      session.emit('select-usb-device', { preventDefault() {} }, { deviceList }, answer),
    );
  });
  expect(await answered(chosen, 'alt+1', 'Choose a device')).toBe('listed');
  for (const call of ['serial.requestPort()', 'usb.requestDevice({filters: []})']) {
    await page.click('#name');
    const request = page.evaluate(`navigator.${call}.catch((error) => error.name)`);
    expect(await answered(request, 'Escape', 'Choose a device')).toBe('NotFoundError');
  }
  const stored = JSON.parse(
    fs.readFileSync(path.join(desk.userData, 'device-answers.json'), 'utf8'),
  );
  expect(stored.value).toEqual({
    'my-app': { camera: true, microphone: false, 'usb 2341:0043': true },
  });

  const reloaded = page.waitForEvent('load');
  await shell.clickMenu('Device Permissions…');
  await answered(reloaded, 'alt+w', 'Device permissions');
  expect(await answered(capture(page, 'video'), 'alt+b')).toBe('NotAllowedError');
  expect(await answered(capture(page, 'audio'), 'alt+a')).toBe('live');
});
