import path from 'node:path';
import type { Manifest } from '../../../config/manifest.js';
import type { TaskContext } from '../../../system/task-context.js';
import { findGpgKey, GPG, noGpgKey } from '../../signing/index.js';
import { findTool, missingToolMessage, runTool } from '../../tools.js';
import type { FlatpakSettings } from './settings.js';

export const FLATHUB = 'https://dl.flathub.org/repo/flathub.flatpakrepo';

export const findFlatpakVersion = (context: TaskContext): Promise<string> =>
  runTool('flatpak', ['--version'], context);

/** Names the runtimes that are missing. They take a gigabyte, so the author installs them. */
export async function requireRuntimes(
  { runtime, sdk, base, runtimeVersion }: FlatpakSettings,
  arch: string,
  context: TaskContext,
): Promise<void> {
  const listed = await runTool('flatpak', ['list', '--all', '--columns=ref'], context);
  const missing = [...new Set([runtime, sdk, base ?? []].flat())]
    .map((id) => `${id}/${arch}/${runtimeVersion}`)
    .filter((ref) => !listed.split(/\s+/).includes(ref));
  if (missing.length === 0) return;
  throw new Error(
    [
      `The flatpak target needs ${missing.join(', ')}. Set other ones under flatpak in the config file, or install these:`,
      `  flatpak remote-add --user --if-not-exists flathub ${FLATHUB}`,
      `  flatpak install --user flathub ${missing.join(' ')}`,
    ].join('\n'),
  );
}

/** The key's fingerprint, and a file with its public half. Undefined unless signing is asked for. */
export async function exportSigningKey(manifest: Manifest, work: string, context: TaskContext) {
  const { signing, flatpak } = manifest.config;
  if (!signing.linux.gpg_sign && !flatpak.gpg_key) return undefined;
  if (!findTool(GPG.name, context.env))
    throw new Error(missingToolMessage({ ...GPG, neededFor: 'flatpak.gpg_key' }));
  const fingerprint = await findGpgKey(manifest, context);
  const advice = 'Import one with "gpg --import", or correct flatpak.gpg_key.';
  if (!fingerprint) throw new Error(`${noGpgKey(manifest)} ${advice}`);
  const file = path.join(work, 'key.gpg');
  await runTool('gpg', ['--batch', '--output', file, '--export', fingerprint], context);
  return { fingerprint, file };
}
