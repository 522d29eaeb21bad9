import path from 'node:path';
import semver from 'semver';
import type { Manifest } from '../../../config/manifest.js';
import type { TaskContext } from '../../../system/task-context.js';
import { FLATPAK_WITH_USB } from '../../permissions/mapping.js';
import { runTool } from '../../tools.js';
import type { FlatpakSettings } from './settings.js';
import type { Abilities } from './sources.js';

export const FLATHUB = 'https://dl.flathub.org/repo/flathub.flatpakrepo';

/** Older ones look for a program in the SDK that current SDKs no longer have. */
const BUILDER_WITH_APPSTREAMCLI = '1.3.4';

export async function findAbilities(context: TaskContext): Promise<Abilities> {
  const isAtLeast = async (tool: string, version: string) =>
    semver.gte(semver.coerce(await runTool(tool, ['--version'], context)) ?? '0.0.0', version);
  return {
    knowsUsb: await isAtLeast('flatpak', FLATPAK_WITH_USB),
    composesAppStream: await isAtLeast('flatpak-builder', BUILDER_WITH_APPSTREAMCLI),
  };
}

/** Installing a gigabyte is left to the author. */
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

export interface SigningKey {
  fingerprint: string;
  /** The public half, as a file. */
  file: string;
}

/** Undefined unless the author asks for a signature. */
export async function findSigningKey(
  { config }: Manifest,
  work: string,
  context: TaskContext,
): Promise<SigningKey | undefined> {
  const named = config.flatpak.gpg_key ? [config.flatpak.gpg_key] : [];
  if (!config.signing.linux.gpg_sign && named.length === 0) return undefined;
  const failure = {
    title: `gpg has no secret key that can sign${named.map((id) => ` for ${id}`).join('')}.`,
    advice: 'Import one with "gpg --import", or correct flatpak.gpg_key.',
  };
  const list = ['--batch', '--with-colons', '--list-secret-keys', ...named];
  const keys = await runTool('gpg', list, context, failure);
  const [, fingerprint] = /^sec(?::[^:\n]*){10}:[a-zA-Z]*S.*\nfpr:+(\w+):/m.exec(keys) ?? [];
  if (!fingerprint) throw new Error(`${failure.title} ${failure.advice}`);
  const file = path.join(work, 'key.gpg');
  await runTool('gpg', ['--batch', '--output', file, '--export', fingerprint], context);
  return { fingerprint, file };
}
