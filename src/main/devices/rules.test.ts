import { expect, test } from 'vitest';
import type { Permissions } from '../../config/permissions.js';
import { capabilitiesOf, describeDevice, isOffered, isPickedFileAccess } from './rules.js';

test('only cameras, microphones, the location and the clipboard can be allowed', () => {
  expect(capabilitiesOf('media', ['audio', 'video'])).toEqual(['microphone', 'camera']);
  expect(capabilitiesOf('geolocation')).toEqual(['geolocation']);
  expect(capabilitiesOf('clipboard-read')).toEqual(['clipboard']);
  expect(capabilitiesOf('media', [])).toEqual([]);
  expect(capabilitiesOf('media', ['video', 'unknown'])).toEqual([]);
  expect(capabilitiesOf('display-capture', ['video'])).toEqual([]);
});

test('the app and the PDF viewer may write to a file that the user picked', () => {
  const policy = { appOrigin: 'http://127.0.0.1:5000', allowedOrigins: [], network: true };
  const viewer = 'chrome-extension://mhjfbmdgcfjbbpaeojofohoefgiehjai';
  const askers = [`${policy.appOrigin}/`, `${viewer}/`, `${viewer}x/`, 'https://example.org/'];
  const allowed = (permission: string) =>
    askers.filter((url) => isPickedFileAccess(permission, url, policy));
  expect(allowed('fileSystem')).toEqual(askers.slice(0, 2));
  expect(allowed('media')).toEqual([]);
});

test('the chooser and the permission handler know a port as the same', () => {
  const chosen = { portName: 'ttyACM0', vendorId: '9025', productId: '67', serialNumber: 'A1' };
  const checked = { name: 'Board', vendor_id: 9025, product_id: 67, serial_number: 'A1' };
  const instance = String.raw`USB\VID_2341&PID_0043\A1`;
  for (const pair of [
    [chosen, checked],
    [{ ...chosen, deviceInstanceId: instance }, { device_instance_id: instance }],
  ]) {
    const [first, second] = pair.map((port) => describeDevice('serial', port));
    expect(second).toMatchObject({ key: first?.key, model: '2341:0043' });
  }
});

test('the listed ids limit both choosers', () => {
  const ports = [{ vendorId: 0x2341, productId: 0x43 }, { vendorId: 1, productId: 2 }, {}];
  const offered = (kind: string, devices: string[], usb: string[]) =>
    ports.map((port) =>
      isOffered(kind, describeDevice(kind, port), { devices, usb } as Permissions),
    );
  expect(offered('usb', [], ['2341:0043'])).toEqual([true, false, false]);
  expect(offered('serial', ['serial'], ['2341:0043'])).toEqual([true, false, false]);
  expect(offered('serial', ['serial'], [])).toEqual([true, true, true]);
  expect(offered('serial', [], ['2341:0043'])).not.toContain(true);
  expect(offered('hid', ['serial'], ['2341:0043'])).not.toContain(true);
});
