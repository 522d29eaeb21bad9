import path from 'node:path';
import type { Manifest } from '../../../config/manifest.js';
import type { TaskContext } from '../../../system/task-context.js';
import { compareVersions } from '../../../system/versions.js';
import { FLATPAK_WITH_USB } from '../../permissions/mapping.js';
import { findGpgKey, GPG, noGpgKey } from '../../signing/index.js';
import { findTool, missingToolMessage, runTool } from '../../tools.js';
import type { FlatpakSettings } from './settings.js';
import type { Abilities } from './sources.js';

export const FLATHUB = 'https://dl.flathub.org/repo/flathub.flatpakrepo';

/** Older versions of flatpak-builder look for a program in the SDK that current SDKs no longer have. */
const BUILDER_WITH_APPSTREAMCLI = '1.3.4';

export async function findAbilities(context: TaskContext): Promise<Abilities> {
  const isAtLeast = async (tool: string, version: string) =>
    compareVersions(await runTool(tool, ['--version'], context), version) >= 0;
  return {
    knowsUsb: await isAtLeast('flatpak', FLATPAK_WITH_USB),
    composesAppStream: await isAtLeast('flatpak-builder', BUILDER_WITH_APPSTREAMCLI),
  };
}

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
