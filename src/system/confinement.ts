import fs from 'node:fs';
import { isInside } from './folders.js';
import { parseIni } from './ini.js';

/** Flatpak extensions are mounted below `/app/<this>`, each in a folder of its own. */
export const EXTENSIONS_FOLDER = 'extensions';

export interface FlatpakInstance {
  id: string;
  arch: string;
  branch: string;
  /** The version that is running. */
  commit: string;
  hasNetwork: boolean;
}

/** The Flatpak that ships this `resources` folder. A terminal inside another one does not count. */
export function ownFlatpak(resources: string): FlatpakInstance | undefined {
  if (!resources.startsWith('/app/') || !fs.existsSync('/.flatpak-info')) return undefined;
  return parseFlatpakInfo(fs.readFileSync('/.flatpak-info', 'utf8'));
}

/** Whether the package that ships this `resources` folder confines it. */
export function isConfinedByPackage(resources: string, env: NodeJS.ProcessEnv): boolean {
  const snap = env.SNAP && fs.existsSync(env.SNAP) ? fs.realpathSync(env.SNAP) : undefined;
  return ownFlatpak(resources) !== undefined || (snap !== undefined && isInside(snap, resources));
}

export function parseFlatpakInfo(text: string): FlatpakInstance {
  const sections = parseIni(text);
  const read = (section: string, key: string) => sections.get(section)?.get(key) ?? '';
  return {
    id: read('Application', 'name'),
    arch: read('Instance', 'arch'),
    branch: read('Instance', 'branch'),
    commit: read('Instance', 'app-commit'),
    hasNetwork: read('Context', 'shared').split(';').includes('network'),
  };
}
