import { strategyOf } from '../../backends/strategies.js';
import type { AppSpec } from '../../config/manifest.js';
import { parseFolderGrant } from '../../config/permissions.js';
import type { Config } from '../../config/schema.js';
import {
  FLATPAK_WITH,
  flatpakKnows,
  manualPlugs,
  needsAllDevices,
  plugsForFolder,
  snapPlugs,
  spelledFor,
} from './mapping.js';

export interface PermissionSummary {
  /** What the app will be allowed, a sentence each. */
  allowed: string[];
  /** Each line of `permissions` that some way of running the app cannot enforce as written. */
  limits: { key: string; target: string; message: string }[];
}

type Apps = Pick<AppSpec, 'strategy'>[];
type Limit = [applies: unknown, key: string, message: string];

/** For `check`. It covers `shinydesk run` and the platforms and targets that the config names. */
export function summarisePermissions(config: Config, apps: Apps): PermissionSummary {
  const { targets, platforms } = config.build;
  const isNative = apps.some((app) => !strategyOf(app).isConfined);
  const hasPlainTarget = !targets.length || targets.some((t) => t !== 'flatpak' && t !== 'snap');
  const elsewhere = (['win', 'mac'] as const).filter(
    (platform) => platforms.includes(platform) || targets.includes(INSTALLERS[platform]),
  );
  const limits = [
    ...(isNative && hasPlainTarget ? applying('native', nativeLimits(config)) : []),
    ...(isNative ? elsewhere.flatMap((name) => applying(name, foreignLimits(config, name))) : []),
    ...targets.flatMap((target) => packageLimits(config, target)),
  ];
  return { allowed: allowedLines(config, isNative && hasPlainTarget), limits };
}

/** What a Flatpak or a snap cannot enforce as written. Empty for other targets. */
export function packageLimits(config: Config, target: string): PermissionSummary['limits'] {
  if (target === 'flatpak') return applying(target, flatpakLimits(config));
  return target === 'snap' ? applying(target, snapLimits(config)) : [];
}

/** What is lost because the Flatpak that builds the app is of this version. */
export function limitsOfOldFlatpak({ permissions, flatpak }: Config, version: string): string[] {
  const hasAllDevices =
    needsAllDevices(permissions) || flatpak.finish_args.includes('--device=all');
  const needsUsb = permissions.usb.length > 0 && !hasAllDevices;
  const remedy = 'add --device=all to flatpak.finish_args, which shows every device to the app.';
  const usb = flatpakKnows(version, 'usb')
    ? `permissions.usb will not work for users whose Flatpak is older than ${FLATPAK_WITH.usb}. Build with Flatpak ${FLATPAK_WITH['device-if']} or later, or ${remedy}`
    : `permissions.usb needs Flatpak ${FLATPAK_WITH.usb} or later to build. With this one, ${remedy}`;
  return [
    ...(needsUsb && !flatpakKnows(version, 'device-if') ? [usb] : []),
    ...flatpak.finish_args
      .filter((arg) => spelledFor(version, arg) !== arg)
      .map(
        (arg) =>
          `flatpak.finish_args has ${arg}, which this Flatpak does not know, so the app gets ${spelledFor(version, arg)} with no condition. Build with Flatpak ${FLATPAK_WITH['share-if']} or later.`,
      ),
  ];
}

const INSTALLERS = { win: 'nsis', mac: 'dmg' } as const;

const applying = (target: string, limits: Limit[]) =>
  limits
    .filter(([applies]) => applies)
    .map(([, key, message]) => ({ key: `permissions.${key}`, target, message }));

function allowedLines({ permissions, flatpak }: Config, runsOutsidePackage: boolean): string[] {
  const { sandbox, network, filesystem, devices, usb } = permissions;
  const folders = filesystem.map((line) => {
    const isReadOnly = parseFolderGrant(line).mode === 'ro' || line.startsWith('host-');
    return `${line.split(':')[0]} (${isReadOnly ? 'read' : 'read and write'})`;
  });
  const files = ['its own', 'those that the user picks', ...folders].join(', ');
  const isUnconfined = runsOutsidePackage && !sandbox;
  const listed = [...devices, ...usb.map((id) => `USB ${id}`)];
  return [
    isUnconfined
      ? "Files: all of the user's, as R and Python are not confined (permissions.sandbox is false)."
      : `Files: ${files}.`,
    network ? 'Network: allowed.' : `Network: none${isUnconfined ? ' for the page' : ''}.`,
    listed.length > 0 ? `Devices, once the user agrees: ${listed.join(', ')}.` : 'Devices: none.',
    ...(flatpak.finish_args.length > 0 ? [moreInFlatpak(flatpak.finish_args)] : []),
  ];
}

function moreInFlatpak(args: string[]): string {
  const caveat = args.some((arg) => /^--\w+-if=/.test(arg))
    ? ` A Flatpak older than ${FLATPAK_WITH['share-if']} may grant these whatever their condition.`
    : '';
  return `In a Flatpak, flatpak.finish_args adds: ${args.join(' ')}.${caveat}`;
}

function nativeLimits({ permissions: { sandbox, network, filesystem } }: Config): Limit[] {
  const remedy = 'Set permissions.sandbox to true to confine them on Linux.';
  return [
    [!sandbox && !network, 'network', `holds the page only, not R or Python. ${remedy}`],
    [!sandbox && filesystem.length, 'filesystem', `does not limit R or Python. ${remedy}`],
  ];
}

function foreignLimits({ permissions }: Config, platform: 'win' | 'mac'): Limit[] {
  const where = `on ${platform === 'win' ? 'Windows' : 'macOS'}`;
  const { sandbox, network } = permissions;
  return [
    [sandbox, 'sandbox', `has no effect ${where}: R and Python see all of the user's files there.`],
    [sandbox && !network, 'network', `holds the page only ${where}, not R or Python.`],
  ];
}

function flatpakLimits({ permissions }: Config): Limit[] {
  const { devices, usb } = permissions;
  const conditions = FLATPAK_WITH['device-if'];
  const pageOnly = 'Only the page is held to the list.';
  return [
    [
      needsAllDevices(permissions),
      'devices',
      `needs --device=all in a Flatpak, which shows every device to R and Python. ${pageOnly}`,
    ],
    [
      devices.includes('microphone'),
      'devices',
      'needs the sound server in a Flatpak, through which R and Python could record unasked.',
    ],
    [usb.length, 'usb', `needs all USB devices in a Flatpak. ${pageOnly}`],
    [
      usb.length && !needsAllDevices(permissions),
      'usb',
      `shows every device to R and Python where the user's Flatpak is older than ${conditions}, if yours is not.`,
    ],
  ];
}

function snapLimits(config: Config): Limit[] {
  const { network, filesystem, usb } = config.permissions;
  const manual = manualPlugs(snapPlugs(config));
  const byHand = (plugs: string[]) =>
    `works in a snap only once the user has run "snap connect" for ${plugs.join(', ')}.`;
  const devices = manual.filter((plug) => plug !== 'removable-media');
  return [
    [
      !network,
      'network',
      "holds the page only in a snap: the plug that the app's server needs also lets it connect.",
    ],
    ...filesystem.map((line): Limit => {
      const plugs = plugsForFolder(line);
      const effect = plugs.length
        ? `becomes all of the plug ${plugs.join(' and ')} in a snap, for reading and writing`
        : 'stays out of reach in a snap';
      return [line !== 'home', 'filesystem', `lists ${line}, which ${effect}.`];
    }),
    [manual.includes('removable-media'), 'filesystem', byHand(['removable-media'])],
    [devices.length, config.permissions.devices.length ? 'devices' : 'usb', byHand(devices)],
    [usb.length, 'usb', 'needs all USB devices in a snap. Only the page is held to the list.'],
  ];
}
