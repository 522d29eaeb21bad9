import { on } from 'node:events';
import fs from 'node:fs';
import { failure } from '../../shared/failure.js';
import { ownFlatpak, type FlatpakInstance } from '../../system/confinement.js';
import { FailureError, messageOf } from '../../system/failure.js';
import { systemFetch } from '../network/system-fetch.js';
import type { Shell } from '../shell.js';
import { connectToPortal, type Details } from './flatpak-portal.js';
import { commandAfterExit, restartArguments } from './restart.js';
import type { UpdateSource } from './source.js';

const STATUS = { running: 0, failed: 3 };
/** Flatpak puts this into a running version once a newer one is installed. */
const SUPERSEDED = '/app/.updated';

/** Updates through Flatpak's portal, which verifies and installs them outside the sandbox. */
export async function flatpakSource(shell: Shell, onAvailable: () => void): Promise<UpdateSource> {
  const instance = ownFlatpak(shell.folders.resources);
  if (!instance) throw new Error('There is no /.flatpak-info.');
  const portal = await connectToPortal();
  let monitor = await portal.createMonitor();
  let isReported = false;
  portal.signals.on('UpdateAvailable', () => {
    if (isReported) return;
    isReported = true;
    shell.log.info("Flatpak's update monitor has found an update.");
    onAvailable();
  });
  // Installing follows the backend's end, when the lifecycle has no app any more.
  let appId: string | undefined;
  shell.lifecycle.subscribe(({ view }) => {
    if (view !== 'stopping' && shell.manifest.isSuite) appId = shell.lifecycle.app?.id;
  });
  const relaunch = async () => {
    const { resources, userData } = shell.folders;
    const command = [`/app/bin/${instance.id}`, ...restartArguments(process.argv.slice(1), appId)];
    await portal.spawnLatest(commandAfterExit(resources, userData, command));
  };

  return {
    async check() {
      if (isReported || fs.existsSync(SUPERSEDED)) return {};
      const published = await publishedCommit(instance, shell.manifest.config.flatpak.repo_url);
      return published === instance.commit ? undefined : {};
    },
    async download(onProgress, signal) {
      const reports = on(portal.signals, 'Progress', { signal }) as AsyncIterableIterator<
        [Details]
      >;
      try {
        await portal.update(monitor);
        for await (const [report] of reports) {
          if (report.status === STATUS.failed) throw updateFailed(report);
          if (report.status !== STATUS.running) return;
          onProgress(percentOf(report));
        }
      } finally {
        await reports.return?.();
        if (signal.aborted) monitor = await portal.close(monitor).then(portal.createMonitor);
      }
    },
    // The download is installed already, and the next launch takes it.
    async install({ restart }) {
      if (restart) await relaunch();
    },
    restart: () => void relaunch().catch((error) => shell.log.error(messageOf(error))),
  };
}

/**
 * The monitor looks only each half hour, and cannot be asked. So a check reads the repository's
 * pointer to its newest version. That is a mere hint: what gets installed is the portal's affair.
 */
async function publishedCommit(instance: FlatpakInstance, repository: string | null) {
  if (!repository?.startsWith('http') || !instance.hasNetwork) {
    throw new FailureError(
      failure('update-check-unavailable', { advice: 'advice.check-with-flatpak' }),
    );
  }
  const { id, arch, branch } = instance;
  const url = `${repository.replace(/\/+$/, '')}/refs/heads/app/${id}/${arch}/${branch}`;
  const response = await systemFetch(url, {
    cache: 'no-store',
    signal: AbortSignal.timeout(30_000),
  });
  const commit = response.ok ? (await response.text()).trim() : '';
  if (!/^[\da-f]{64}$/.test(commit)) throw new Error(`${url} names no version.`);
  return commit;
}

const percentOf = ({ op = 0, n_ops: count = 1, progress = 0 }: Details) =>
  Math.min(100, (Number(op) * 100 + Number(progress)) / Math.max(1, Number(count)));

const REFUSALS: Partial<Record<string, 'update-unsupported' | 'update-refused'>> = {
  'org.freedesktop.DBus.Error.NotSupported': 'update-unsupported',
  'org.freedesktop.DBus.Error.AccessDenied': 'update-refused',
};

function updateFailed({ error, error_message: message }: Details): Error {
  const [kind, log] = [REFUSALS[String(error)], String(message ?? error)];
  if (!kind) return new Error(log);
  return new FailureError(failure(kind, { advice: 'advice.update-with-flatpak', log }));
}
