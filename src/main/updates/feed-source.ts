import fs from 'node:fs';
import { app } from 'electron';
import {
  autoUpdater,
  CancellationToken,
  type BaseUpdater,
  type Provider,
  type UpdateInfo,
} from 'electron-updater';
import { feedFault } from '../../config/feed-signature.js';
import type { Manifest } from '../../config/manifest.js';
import { failure } from '../../shared/failure.js';
import { attempt } from '../../system/failure.js';
import { TIMED_OUT, within } from '../../system/waiting.js';
import type { Shell } from '../shell.js';
import { assertReplaceable, replaceAppImage } from './appimage-file.js';
import { blockMapAddresses } from './block-maps.js';
import { updaterSession } from './feed-session.js';
import type { PackageKind } from './package-kind.js';
import { takesPreReleases } from './pre-releases.js';
import { restartArguments, startAfterExit } from './restart.js';
import { RefusedUpdate, type UpdateSource } from './source.js';

/** electron-updater would wait for ever on a server that has gone silent. */
const SILENCE_MS = 60_000;

/** What electron-updater keeps from a check for the download. */
interface Checked {
  updateInfoAndProvider: { provider: Provider<UpdateInfo> };
}

/** Updates from GitHub, S3 or a web folder, as the package's app-update.yml says. */
export function feedSource(kind: PackageKind, shell: Shell): UpdateSource {
  configure(kind, shell);
  let program = kind === 'appimage' ? (process.env.APPIMAGE ?? '') : process.execPath;
  let downloaded = '';
  // Remembered, because the state names no app once the backend stops.
  let openApp: string | undefined;
  shell.lifecycle.subscribe((state) => {
    if (state.view !== 'stopping') openApp = 'appId' in state ? state.appId : undefined;
  });

  function restart(): void {
    const args = restartArguments(
      process.argv.slice(1),
      shell.manifest.isSuite ? openApp : undefined,
    );
    if (process.platform === 'linux') startAfterExit(shell.folders.resources, [program, ...args]);
    else app.relaunch({ args });
  }

  return {
    async check() {
      const session = await updaterSession(shell);
      const result = await within(SILENCE_MS, autoUpdater.checkForUpdates());
      if (result === TIMED_OUT) {
        await session.closeAllConnections();
        throw new Error('The server did not answer.');
      }
      if (!result) throw new Error('This copy of the app is not packaged.');
      assertTrusted(result.updateInfo, shell.manifest);
      if (!result.isUpdateAvailable) return undefined;
      const version = shownVersion(result.updateInfo);
      const { provider } = (autoUpdater as unknown as Checked).updateInfoAndProvider;
      provider.getBlockMapFiles = (url) => blockMapAddresses(url, shell.manifest.version, version);
      return { version };
    },
    // Squirrel cannot replace an app in its disk image, or one that macOS runs from a hidden copy.
    ...(kind === 'mac' &&
      isReadOnlyOnMac(program) && { moveFirst: () => void app.moveToApplicationsFolder() }),
    async download(onProgress, signal) {
      if (kind === 'appimage') assertReplaceable(program);
      await updaterSession(shell);
      [downloaded = ''] = await downloadUpdate(onProgress, signal);
    },
    async install(options) {
      if (kind === 'mac') return options.restart ? handOverToSquirrel() : undefined;
      // The Windows installer starts the new version itself, after it has seen this one end.
      if (kind === 'nsis') return runInstaller(options.restart);
      if (kind === 'appimage') program = await replaceAppImage(program, downloaded);
      else runInstaller(false);
      if (options.restart) restart();
    },
    restart,
  };
}

/** The feed holds each file's checksum, so that its signature covers the files too. */
function assertTrusted(feed: UpdateInfo, manifest: Manifest): void {
  if (manifest.config.updates.public_key.length === 0) return;
  const advice = 'advice.tell-author-of-update';
  const fault = feedFault(feed, manifest, machinesThatFit());
  if (fault) throw new RefusedUpdate(failure(fault, { advice }));
  if (autoUpdater.currentVersion.compare(feed.version) <= 0) return;
  throw new RefusedUpdate(failure('update-older', { version: shownVersion(feed), advice }));
}

/** On ARM, Windows and macOS run the builds for both processors. */
function machinesThatFit(): string[] {
  if (process.platform === 'linux') return [`linux-${process.arch}`];
  const platform = process.platform === 'darwin' ? 'mac' : 'win';
  const isArm = process.arch === 'arm64' || app.runningUnderARM64Translation;
  return [`${platform}-x64`, ...(isArm ? [`${platform}-arm64`] : [])];
}

const isReadOnlyOnMac = (program: string) =>
  program.includes('/AppTranslocation/') ||
  (program.startsWith('/Volumes/') &&
    !attempt(() => (fs.accessSync(program, fs.constants.W_OK), true)));

function configure(kind: PackageKind, { manifest, log }: Shell): void {
  const { updates } = manifest.config;
  const debug = (message: unknown) => log.debug(`Updater: ${String(message)}`);
  autoUpdater.logger = { info: debug, warn: debug, error: debug };
  autoUpdater.autoDownload = false;
  autoUpdater.disableWebInstaller = true;
  // Squirrel installs by itself, after the process has ended. Elsewhere the flow decides.
  autoUpdater.autoInstallOnAppQuit = kind === 'mac' && updates.auto_install;
  autoUpdater.allowPrerelease = takesPreReleases(manifest.version);
}

/** The release's name is the version as its author typed it, unless it is a title. */
const shownVersion = ({ releaseName, version }: UpdateInfo) =>
  releaseName && /^\d[\w.+-]{0,40}$/.test(releaseName) ? releaseName : version;

async function downloadUpdate(onProgress: (percent: number) => void, signal: AbortSignal) {
  const token = new CancellationToken();
  const cancel = () => token.cancel();
  const silence = setTimeout(cancel, SILENCE_MS);
  const listener = ({ percent }: { percent: number }) => {
    silence.refresh();
    onProgress(percent);
  };
  signal.addEventListener('abort', cancel);
  autoUpdater.on('download-progress', listener);
  try {
    return await autoUpdater.downloadUpdate(token);
  } finally {
    clearTimeout(silence);
    autoUpdater.off('download-progress', listener);
  }
}

function runInstaller(restart: boolean): void {
  let cause = new Error('The installer did not start.');
  autoUpdater.once('error', (error) => (cause = error));
  if (!(autoUpdater as BaseUpdater).install(true, restart)) throw cause;
}

/** It quits the app when it is ready, so this settles only if it fails. */
function handOverToSquirrel(): Promise<never> {
  return new Promise((_resolve, reject) => {
    autoUpdater.once('error', reject);
    autoUpdater.quitAndInstall();
  });
}
