import type { Permissions } from '../../config/permissions.js';
import { isAppAddress, type PagePolicy } from '../pages/policy.js';

/** What is allowed or not as a whole. Serial and USB devices are chosen one by one. */
export const CAPABILITIES = ['camera', 'microphone', 'geolocation', 'clipboard'] as const;

export type Capability = (typeof CAPABILITIES)[number];

export interface PickedDevice {
  /** `vendor:product`, or empty for a port that is not on USB. */
  model: string;
  /** Tells it from others, also after it was plugged in anew. */
  key: string;
  label: string;
}

const MEDIA: Partial<Record<string, Capability>> = { video: 'camera', audio: 'microphone' };

/** What one of Chromium's permissions needs. Empty for one that no config can allow. */
export function capabilitiesOf(permission: string, mediaTypes: string[] = []): Capability[] {
  if (permission === 'geolocation' || permission === 'geolocation-approximate') {
    return ['geolocation'];
  }
  if (permission === 'clipboard-read') return ['clipboard'];
  // Sharing the screen arrives as media of no type.
  const needed = permission === 'media' ? mediaTypes.map((type) => MEDIA[type]) : [];
  return needed.every((each) => each !== undefined) ? needed : [];
}

/** Any app may ask to read the clipboard. A device has to be listed in its config. */
export const mayAskFor = (capability: Capability, { devices }: Permissions): boolean =>
  capability === 'clipboard' || devices.includes(capability);

export const listsDevices = ({ devices, usb }: Permissions): boolean =>
  devices.length + usb.length > 0;

const PDF_VIEWER = /^chrome-extension:\/\/mhjfbmdgcfjbbpaeojofohoefgiehjai(\/|$)/;

/** Access to a file that the user has picked in a dialog, which is how newer PDF viewers save. */
export const isPickedFileAccess = (permission: string, url: string, policy: PagePolicy): boolean =>
  permission === 'fileSystem' && (isAppAddress(url, policy) || PDF_VIEWER.test(url));

/** Whether the page may be offered this device. With no USB ids listed, any serial port will do. */
export function isOffered(kind: string, { model }: PickedDevice, { devices, usb }: Permissions) {
  if (kind === 'usb') return usb.includes(model);
  return kind === 'serial' && devices.includes('serial') && (!usb.length || usb.includes(model));
}

/** Electron's events and its permission handler spell a device's fields differently. */
export function describeDevice(kind: string, device: object): PickedDevice {
  const fields = device as Partial<Record<string, string | number>>;
  const field = (...names: string[]) =>
    String(names.map((name) => fields[name]).find((value) => value || value === 0) ?? '');
  // On Windows, the handler knows a serial port by this alone.
  const instance = field('deviceInstanceId', 'device_instance_id');
  const inInstance = /VID_([\da-f]{4}).PID_([\da-f]{4})/i.exec(instance)?.slice(1);
  const ids = inInstance?.map((hex) => `0x${hex}`) ?? [
    field('vendorId', 'vendor_id'),
    field('productId', 'product_id'),
  ];
  const model = ids.includes('')
    ? ''
    : ids.map((id) => Number(id).toString(16).padStart(4, '0')).join(':');
  const serialNumber = instance || field('serialNumber', 'serial_number');
  const name = field('productName', 'displayName', 'name');
  const detail = field('portName') || serialNumber || model;
  return {
    model,
    key: [kind, model, serialNumber || field('portName')].filter(Boolean).join(' '),
    label: name && name !== detail ? `${name} (${detail})` : detail,
  };
}
