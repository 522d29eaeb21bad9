import { parseFolderGrant, type Permissions } from '../../config/permissions.js';
import type { Config } from '../../config/schema.js';
import { compareVersions } from '../../system/versions.js';

/** The first Flatpak that knows each option. `--device=usb` came with `--usb`. */
export const FLATPAK_WITH = {
  usb: '1.15.11',
  'socket-if': '1.17.0',
  'device-if': '1.17.0',
  'share-if': '1.17.1',
  'allow-if': '1.17.1',
};

export const flatpakKnows = (version: string, option: keyof typeof FLATPAK_WITH): boolean =>
  compareVersions(version, FLATPAK_WITH[option]) >= 0;

/**
 * Flatpak's `finish-args`, for the version that builds the app. A user's Flatpak that knows no
 * conditions grants a conditional permission always. So X11 stays `fallback-x11`, which all know.
 */
export function finishArgs({ permissions, tray, flatpak }: Config, version: string): string[] {
  const { network, filesystem, devices, usb } = permissions;
  const queries = usb.map((id) => `--usb=vnd:${id.replace(':', '+dev:')}`);
  const hasUsb = usb.length > 0 && flatpakKnows(version, 'usb');
  const needsFallback = hasUsb && !needsAllDevices(permissions);
  // Only X11 needs the host's shared memory.
  const hasOwnX11 = flatpak.finish_args.some((arg) => /^--socket(-if)?=x11\b/.test(arg));
  const ipc = hasOwnX11 ? '--share=ipc' : '--share-if=ipc:!has-wayland';
  const args = [
    ['--socket=wayland', '--socket=fallback-x11', ipc, '--device=dri'],
    ...(network ? ['--share=network'] : []),
    ...filesystem.map((line) => `--filesystem=${line}`),
    ...(devices.includes('microphone') ? ['--socket=pulseaudio'] : []),
    ...(needsAllDevices(permissions) ? ['--device=all'] : []),
    // The queries serve the USB portal. Chromium opens the device's file itself.
    ...(hasUsb ? [...queries, '--device=usb'] : []),
    // For users whose Flatpak passes over `--device=usb`.
    ...(needsFallback && flatpakKnows(version, 'device-if')
      ? ['--device-if=all:!has-usb-device']
      : []),
    ...(tray.enabled ? ['--talk-name=org.kde.StatusNotifierWatcher'] : []),
    ...flatpak.finish_args,
  ].flat();
  return [...new Set(args.map((arg) => spelledFor(version, arg)))];
}

/** A conditional option loses its condition where this Flatpak would refuse to build with it. */
export function spelledFor(version: string, arg: string): string {
  const [, kind, name] = /^--(socket|device|share|allow)-if=([^:]+):/.exec(arg) ?? [];
  const option = `${kind}-if` as keyof typeof FLATPAK_WITH;
  return kind && !flatpakKnows(version, option) ? `--${kind}=${name}` : arg;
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
