import fs from 'node:fs';
import path from 'node:path';
import type { Manifest } from '../../config/manifest.js';
import { isFile, hashFile } from '../../system/files.js';
import type { TaskContext } from '../../system/task-context.js';
import type { Platform } from '../build.js';
import { macIdentity } from '../builder/configuration.js';
import { findTool, installHint, missingToolMessage, runTool, type Tool } from '../tools.js';
import { windowsRefusals } from './windows.js';

const CHECKSUMS = 'SHA256SUMS';

export const GPG: Tool = {
  name: 'gpg',
  neededFor: 'signing.linux.gpg_sign',
  remedy: installHint('gnupg', 'gnupg2', 'gnupg'),
};

const NOTARY_CREDENTIALS = [
  ['APPLE_API_KEY', 'APPLE_API_KEY_ID', 'APPLE_API_ISSUER'],
  ['APPLE_ID', 'APPLE_APP_SPECIFIC_PASSWORD', 'APPLE_TEAM_ID'],
  ['APPLE_KEYCHAIN_PROFILE'],
];

/** What would make signing for a platform fail at the end of a long build. */
export async function signingRefusals(
  manifest: Manifest,
  platform: Platform,
  context: TaskContext,
) {
  const { sign, linux } = manifest.config.signing;
  if (platform === 'linux') return linux.gpg_sign ? gpgRefusals(manifest, context) : [];
  if (!sign) return [];
  return platform === 'mac'
    ? macRefusals(manifest, context)
    : windowsRefusals(manifest, context.env);
}

/** Writes SHA256SUMS for the files in `folder`, and its signature SHA256SUMS.asc. */
export async function signChecksums(folder: string, manifest: Manifest, context: TaskContext) {
  const lines = [];
  for (const name of fs.readdirSync(folder).filter((each) => isFile(path.join(folder, each)))) {
    lines.push(`${await hashFile(path.join(folder, name))}  ${name}\n`);
  }
  if (lines.length === 0)
    return context.log.warn('The dir target is not signed. Add an archive or a package.');
  context.report({ detail: 'Signing the checksums' });
  fs.writeFileSync(path.join(folder, CHECKSUMS), lines.join(''));
  const { gpg_key: key } = manifest.config.flatpak;
  const args = ['--batch', ...(key ? ['--local-user', key] : []), '--armor', '--detach-sign'];
  await runTool('gpg', [...args, path.join(folder, CHECKSUMS)], context, {
    title: 'gpg could not sign the checksums.',
    advice:
      'If the key has a passphrase, sign something with it first, so that gpg-agent holds it.',
  });
}

/** The fingerprint of the key in `flatpak.gpg_key`, else of gpg's first one, if it can sign. */
export async function findGpgKey({ config }: Manifest, context: TaskContext) {
  const named = config.flatpak.gpg_key ? [config.flatpak.gpg_key] : [];
  const list = ['--batch', '--with-colons', '--list-secret-keys', ...named];
  // A capital S in the twelfth field means that the key can sign, and has not expired.
  return /^sec(?::[^:\n]*){10}:[a-zA-Z]*S.*\nfpr:+(\w+):/m.exec(
    await outputOf('gpg', list, context),
  )?.[1];
}

export const noGpgKey = ({ config: { flatpak } }: Manifest): string =>
  `gpg has no secret key that can sign${flatpak.gpg_key ? ` for ${flatpak.gpg_key}` : ''}.`;

async function gpgRefusals(manifest: Manifest, context: TaskContext): Promise<string[]> {
  if (!findTool(GPG.name, context.env)) return [missingToolMessage(GPG)];
  if (await findGpgKey(manifest, context)) return [];
  return [
    `signing.linux.gpg_sign is on, but ${noGpgKey(manifest)} Import one with "gpg --import", make one with "gpg --generate-key", or turn signing off.`,
  ];
}

async function macRefusals({ config }: Manifest, context: TaskContext): Promise<string[]> {
  const { identity, team_id: team, notarize } = config.signing.mac;
  const env = { ...context.env };
  if (team) env.APPLE_TEAM_ID = team;
  const refusals = [];
  if (!env.CSC_LINK) {
    const found = await outputOf('security', ['find-identity', '-v', '-p', 'codesigning'], context);
    const wanted = macIdentity(identity ?? team) ?? 'Developer ID Application';
    if (!found.includes(wanted)) {
      refusals.push(
        `signing.sign is on, but the keychain has no certificate for "${wanted}". Import it, set CSC_LINK to its .p12 file, or turn signing off.`,
      );
    }
  }
  if (notarize && !NOTARY_CREDENTIALS.some((names) => names.every((name) => env[name]))) {
    const choices = NOTARY_CREDENTIALS.map((names) => names.join(', ')).join('; or ');
    refusals.push(`signing.mac.notarize needs Apple's credentials. Set ${choices}.`);
  }
  return refusals;
}

async function outputOf(command: string, args: string[], context: TaskContext): Promise<string> {
  const output = await runTool(command, args, context).catch(() => '');
  context.signal.throwIfAborted();
  return output;
}
