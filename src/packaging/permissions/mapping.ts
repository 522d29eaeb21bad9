import { parseFolderGrant, type Permissions } from '../../config/permissions.js';
import type { Config } from '../../config/schema.js';

/** The first Flatpak that knows `--usb=` and `--device=usb`. */
export const FLATPAK_WITH_USB = '1.15.11';

/** Flatpak's `finish-args`. `knowsUsb` is about the Flatpak that builds the app. */
export function finishArgs({ permissions, tray, flatpak }: Config, knowsUsb: boolean): string[] {
  const { network, filesystem, devices, usb } = permissions;
  const queries = usb.map((id) => `--usb=vnd:${id.replace(':', '+dev:')}`);
  const args = [
    ['--socket=wayland', '--socket=fallback-x11', '--share=ipc', '--device=dri'],
    ...(network ? ['--share=network'] : []),
    ...filesystem.map((line) => `--filesystem=${line}`),
    ...(devices.includes('microphone') ? ['--socket=pulseaudio'] : []),
    ...(needsAllDevices(permissions) ? ['--device=all'] : []),
    // The queries serve the USB portal. Chromium opens the device's file itself.
    ...(knowsUsb && usb.length > 0 ? [...queries, '--device=usb'] : []),
    ...(tray.enabled ? ['--talk-name=org.kde.StatusNotifierWatcher'] : []),
    ...flatpak.finish_args,
  ].flat();
  return [...new Set(args)];
}

/** Flatpak has no narrower option for /dev/video* and /dev/tty*. */
export const needsAllDevices = ({ devices }: Permissions): boolean =>
  devices.includes('camera') || devices.includes('serial');

const DEVICE_PLUGS = {
  camera: ['camera'],
  microphone: ['audio-record'],
  geolocation: ['location-observe'],
  // snapd offers serial-port only where hotplug is on; raw-usb covers adapters elsewhere.
  serial: ['serial-port', 'raw-usb'],
};

/** The interfaces that a snap's app plugs into. */
export function snapPlugs({ permissions, tray }: Config): string[] {
  const { network, filesystem, devices, usb } = permissions;
  const plugs = [
    ['desktop', 'desktop-legacy', 'gsettings', 'wayland', 'x11', 'opengl', 'audio-playback'],
    // The second is for the app's server on loopback.
    ['browser-support', 'network-bind'],
    ...(network ? ['network'] : []),
    ...filesystem.flatMap(plugsForFolder),
    ...devices.flatMap((device) => DEVICE_PLUGS[device]),
    ...(usb.length > 0 ? ['raw-usb'] : []),
    ...(tray.enabled ? ['unity7'] : []),
  ].flat();
  return [...new Set(plugs)];
}

/** Empty for a folder that no plug opens without the Snap Store's review. */
export function plugsForFolder(line: string): string[] {
  const { base, below } = parseFolderGrant(line);
  if (base === 'host') return ['home', 'removable-media'];
  if (base === '/') {
    if (/^(media|mnt|run\/media)(\/|$)/.test(below)) return ['removable-media'];
    return /^home\/[^/]+(\/[^.]|$)/.test(below) ? ['home'] : [];
  }
  if (base === 'home') return below.startsWith('.') ? [] : ['home'];
  return /^(host-.*|xdg-(config|cache|data|run))$/.test(base) ? [] : ['home'];
}

/** The plugs that a user must connect by hand. */
export const manualPlugs = (plugs: string[]): string[] =>
  plugs.filter(
    (plug) => plug === 'removable-media' || Object.values(DEVICE_PLUGS).flat().includes(plug),
  );
