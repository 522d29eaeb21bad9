import type { Config } from '../config/schema.js';

export type Target = Config['build']['targets'][number];
export type Platform = Config['build']['platforms'][number];
export type Arch = Config['build']['architectures'][number];

export interface Machine {
  platform: Platform;
  arch: Arch;
}

/** One run of electron-builder, and the targets made from its result. */
export interface Build extends Machine {
  targets: Target[];
}

export interface Artifact {
  target: Target;
  /** For `dir`, the executable. */
  path: string;
}

export const NODE_PLATFORMS = { mac: 'darwin', win: 'win32', linux: 'linux' } as const;
export const PLATFORM_NAMES = { mac: 'macOS', win: 'Windows', linux: 'Linux' } as const;

export const thisMachine = (platform = process.platform, arch: string = process.arch): Machine => ({
  platform: platform === 'darwin' ? 'mac' : platform === 'win32' ? 'win' : 'linux',
  arch: arch === 'arm64' ? 'arm64' : 'x64',
});

export const describeMachine = ({ platform, arch }: Machine): string =>
  `${PLATFORM_NAMES[platform]} on ${arch}`;
