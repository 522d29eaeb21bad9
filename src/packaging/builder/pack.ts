import fs from 'node:fs';
import path from 'node:path';
import { FuseV1Options, FuseVersion } from '@electron/fuses';
import type { Manifest } from '../../config/manifest.js';
import type { TaskContext } from '../../system/task-context.js';
import { nativePart } from '../../system/windows/api.js';
import type { Build, Platform, Target } from '../build.js';
import { electronToPack, type ShippedElectron } from '../electron-dist.js';
import { linkTree, makeReadable, writeFile } from '../../system/file-tree.js';
import type { AppIcon } from '../icons/app-icon.js';
import { macSignIgnore, unsignedWindowsFiles } from '../signing/programs.js';
import type { Payload } from '../stage-payload.js';
import { fileTime, statedTime } from '../times.js';
import {
  BUILD_FILES,
  builderConfiguration,
  installerFileTypes,
  macEntitlements,
  minimumMacOs,
  packageDescription,
} from './configuration.js';
import { runBuilder } from './run-builder.js';

export interface PackInput {
  /** The author's, with absolute paths. */
  manifest: Manifest;
  payload: Payload;
  build: Build;
  electron: ShippedElectron;
  icon: AppIcon;
  /** The prebuilt shell. */
  shell: string;
  /** A folder of this build's own. */
  work: string;
}

export interface Packed {
  /** The app, ready to run. */
  folder: string;
  /** Its path within that folder. */
  executable: string;
  /** The installers that electron-builder made, and their block maps. */
  files: string[];
}

/** So large that hardly any manifest grows past it. Spaces cost nothing once compressed. */
const ASAR_STEP = 64 * 1024;

/** We make the other targets ourselves from the unpacked app, with no tools to download. */
export const isMadeByBuilder = (target: Target, platform: Platform): boolean =>
  target === 'nsis' || target === 'dmg' || (platform === 'mac' && target === 'zip');

/** Has electron-builder join Electron, the shell and the payload into an app. */
export async function pack(input: PackInput, context: TaskContext): Promise<Packed> {
  const { manifest, build, electron, work } = input;
  const { platform, arch } = build;
  const payload = path.join(work, 'payload');
  await stageProject(input, payload, context.folders.resources);
  const own = build.targets.filter((target) => isMadeByBuilder(target, platform));
  const targets = own.length > 0 ? own : ['dir'];
  const dist = await electronToPack(electron, build, context);
  const config = builderConfiguration(manifest, { ...electron, dist });
  const { signing } = manifest.config;
  if (platform === 'mac') {
    const minimumSystemVersion = minimumMacOs(input.payload.manifest, arch);
    Object.assign(config.mac ?? {}, { signIgnore: macSignIgnore(payload), minimumSystemVersion });
  }
  const toSign =
    platform === 'win' && signing.sign ? windowsSigningJob(manifest, dist, payload) : undefined;
  const job = {
    platform,
    arch,
    targets,
    config,
    payload,
    toSign,
    // A plain folder keeps real times, since rsync and its like tell a changed file by them.
    time: platform === 'mac' ? fileTime(context.env) : statedTime(context.env),
    fuses: fuses(platform, signing.sign),
  };
  const env = builderEnvironment(manifest);
  const packed = await runBuilder<Packed>('pack', job, context, { cwd: work, env });
  if (platform !== 'mac' && process.platform !== 'win32') makeReadable(packed.folder);
  return packed;
}

/** electron-builder signs the app's own program and its installer. This lists the rest. */
const windowsSigningJob = ({ config, root }: Manifest, electron: string, payload: string) => ({
  command: config.signing.win.command,
  cwd: root,
  files: [
    ...unsignedWindowsFiles(electron).filter((file) => !file.endsWith('.exe')),
    ...unsignedWindowsFiles(payload).map((file) => `resources/shinydesk/${file}`),
  ],
});

async function stageProject(input: PackInput, payload: string, resources: string): Promise<void> {
  const { manifest, icon, work, build } = input;
  linkTree(input.payload.folder, payload);
  if (build.platform === 'win') {
    const native = nativePart(path.join(payload, 'resources'), build.arch);
    fs.cpSync(nativePart(resources, build.arch), native, { recursive: true });
  }
  const png = await icon.png();
  if (png) writeFile(path.join(payload, 'icon.png'), png);
  if (process.platform !== 'win32') makeReadable(payload);
  const images = { ...input.payload.manifest.images, icon: png ? 'icon.png' : null };
  // A signing command may hold a password.
  const config = structuredClone(input.payload.manifest.config);
  config.signing.win.command = null;

  const write = (name: string, content: string | Buffer) =>
    writeFile(path.join(work, name), content);
  const description = JSON.stringify(packageDescription(manifest));
  fs.cpSync(input.shell, path.join(work, 'shell'), { recursive: true });
  write('package.json', description);
  write('shell/package.json', description);
  const shipped = JSON.stringify({ ...input.payload.manifest, config, images });
  // Padded, so that a longer version moves none of the archive's later files, which an update would
  // then download again.
  const padding = ASAR_STEP - (Buffer.byteLength(shipped + description) % ASAR_STEP);
  write('shell/manifest.json', shipped + ' '.repeat(padding));
  if (build.platform === 'win') {
    const macros = fs.readFileSync(
      path.join(resources, 'packaging', BUILD_FILES.installerScript),
      'utf8',
    );
    write(`build/${BUILD_FILES.installerScript}`, installerFileTypes(manifest) + macros);
    write(`build/${BUILD_FILES.ico}`, await icon.ico());
  }
  if (build.platform !== 'mac') return;
  write(`build/${BUILD_FILES.icns}`, await icon.icns());
  write(`build/${BUILD_FILES.entitlements}`, macEntitlements(manifest));
}

export const fuses = (platform: Platform, isSigned: boolean) => ({
  version: FuseVersion.V1,
  [FuseV1Options.RunAsNode]: false,
  [FuseV1Options.EnableNodeOptionsEnvironmentVariable]: false,
  [FuseV1Options.EnableNodeCliInspectArguments]: false,
  [FuseV1Options.OnlyLoadAppFromAsar]: true,
  [FuseV1Options.EnableEmbeddedAsarIntegrityValidation]: platform !== 'linux',
  // Without a lasting signature, the Mac's keychain would ask again after each new version.
  [FuseV1Options.EnableCookieEncryption]: platform !== 'mac' || isSigned,
});

function builderEnvironment({ config: { signing } }: Manifest): NodeJS.ProcessEnv {
  // The ad hoc signature uses no secret, and without it a pull request's build would not start.
  if (!signing.sign) return { CSC_FOR_PULL_REQUEST: 'true', CSC_LINK: undefined };
  return signing.mac.team_id ? { APPLE_TEAM_ID: signing.mac.team_id } : {};
}
