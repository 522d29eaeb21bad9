import type { Manifest } from '../../../config/manifest.js';
import { linuxAppId } from '../../linux/names.js';

const ELECTRON_BASE = 'org.electronjs.Electron2.BaseApp';
const RUNTIME_VERSION = '25.08';

/** The `flatpak` keys with their defaults, and the names that follow from the profile. */
export function flatpakSettings(manifest: Manifest) {
  const { flatpak } = manifest.config;
  const isDevel = flatpak.profile === 'devel';
  const ids = { default: linuxAppId(manifest), devel: below(linuxAppId(manifest), 'Devel') };
  const id = ids[flatpak.profile];
  const base = flatpak.base === 'none' ? undefined : (flatpak.base ?? ELECTRON_BASE);
  const isStockRuntime = /^org\.(freedesktop|gnome|kde)\./.test(flatpak.runtime);
  return {
    id,
    idsOfProfiles: Object.values(ids),
    name: isDevel ? `${manifest.name} (Devel)` : manifest.name,
    fileStem: isDevel ? `${manifest.slug}-devel` : manifest.slug,
    branch: flatpak.branch ?? (isDevel ? 'devel' : 'stable'),
    extensionPoint: below(id, 'Packages'),
    runtime: flatpak.runtime,
    sdk: flatpak.sdk,
    base,
    runtimeVersion: flatpak.runtime_version ?? RUNTIME_VERSION,
    isStockRuntime,
    hasOwnInterpreter: !isStockRuntime || (base ?? ELECTRON_BASE) !== ELECTRON_BASE,
  };
}

export type FlatpakSettings = ReturnType<typeof flatpakSettings>;

/** Only the last part of an id may hold a hyphen. */
const below = (id: string, part: string) => `${id.replaceAll('-', '_')}.${part}`;
