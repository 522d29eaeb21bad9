import fs from 'node:fs';
import path from 'node:path';
import { loadApps } from '../backends/load-apps.js';
import { checkMachine } from '../backends/stage-apps.js';
import { strategyOf } from '../backends/strategies.js';
import type { Strategy } from '../config/manifest.js';
import { formatProblem } from '../config/problem.js';
import type { Overrides } from '../config/read-config.js';
import type { AppChoice } from '../project/app-choice.js';
import { EXPORT_MARKER } from '../project/exclusions.js';
import { asArgument } from '../project/locate-app.js';
import { codeOf } from '../system/failure.js';
import { namesIn } from '../system/files.js';
import type { TaskContext } from '../system/task-context.js';
import { startWatchdog } from '../system/watchdog.js';
import { NODE_PLATFORMS, thisMachine, type Artifact } from './build.js';
import { chooseElectron } from './electron-dist.js';
import { shipNotices, writeCompanions } from './handing-out/index.js';
import { makeTargets } from './make-targets.js';
import {
  macOutRefusal,
  makeWorkFolder,
  outRefusal,
  replaceExport,
  restoreEarlierExport,
} from './out-folder.js';
import { planBuilds, type BuildRequest } from './plan.js';
import { buildRefusals } from './preflight.js';
import { feedKeys, KEY_VARIABLE } from './signing/feed-keys.js';
import { signChecksums } from './signing/index.js';
import { describeSizes, type Sizes } from './sizes.js';
import type { LeftOut } from './stage-files.js';
import { stagePayload, type Payload } from './stage-payload.js';
import { statedTime } from './times.js';
import { writeUpdateFeeds, type Release } from './update-feed.js';
import { exportWarnings } from './warnings.js';

export interface ExportOptions extends BuildRequest, AppChoice {
  /** The app's or the suite's folder. */
  dir: string;
  out: string;
  strategy?: Strategy;
  overrides?: Overrides;
  /** False refuses to replace an earlier export. */
  overwrite?: boolean;
  /** An unpacked Electron to ship, in place of the official download. */
  electronDist?: string;
  /** Files with the private keys that sign the update feeds. */
  updateKeys?: string[];
  /** The prebuilt shell. */
  shell: string;
  context: TaskContext;
}

export type ExportResult = { artifacts: Artifact[]; leftOut: LeftOut[]; sizes: Sizes[] };

/** Builds what gets shipped. `out` changes only at the very end, once all has succeeded. */
export async function exportApp(options: ExportOptions): Promise<ExportResult> {
  const job = await prepareJob({ ...options, out: path.resolve(options.out) });
  const work = makeWorkFolder(job.out);
  // It removes the folder even when this process is killed outright.
  const watchdog = startWatchdog(job.context.folders.resources, work);
  try {
    return await runJob(job, work);
  } catch (error) {
    if (codeOf(error) !== 'ENOSPC') throw error;
    const message = `The disk that holds ${job.out} is full. Free some space, and export again.`;
    throw new Error(message, { cause: error });
  } finally {
    // The folder itself goes last and once, as another export may take its name at once.
    try {
      for (const name of namesIn(work)) {
        fs.rmSync(path.join(work, name), { recursive: true, force: true, maxRetries: 3 });
      }
    } finally {
      await watchdog.sweep();
    }
  }
}

/** Refuses all that cannot succeed, before any work. */
async function prepareJob(options: ExportOptions) {
  const { dir, out, strategy, entry, all } = options;
  // An export runs the code of packages and documents, which must not see the private key.
  const { [KEY_VARIABLE]: _key, ...env } = options.context.env;
  const context = { ...options.context, env };
  const command = `shinydesk export ${asArgument(dir)} ${asArgument(out)}`;
  const { manifest, problems, notes } = await loadApps(dir, {
    purpose: 'export',
    strategy,
    entry,
    all,
    overrides: options.overrides,
    command,
  });
  if (!manifest)
    throw new Error(['The app cannot be exported.', ...problems.map(formatProblem)].join('\n'));
  for (const problem of problems)
    context.log.warn(formatProblem(problem).replace(': warning: ', ': '));
  for (const detail of notes) context.report({ detail });

  // It throws for a bad value.
  statedTime(context.env);
  const { builds, refusals } = planBuilds(manifest, options, thisMachine());
  const occupied = outRefusal(out, manifest.root);
  if (occupied) refusals.push(occupied);
  if (options.overwrite === false && fs.existsSync(path.join(out, EXPORT_MARKER))) {
    refusals.push(`${out} holds an earlier export. Give another folder, or allow overwriting.`);
  }
  const unsignable = builds.some(({ platform }) => platform === 'mac') && macOutRefusal(out);
  if (unsignable) refusals.push(unsignable);
  if (refusals.length === 0) refusals.push(...(await buildRefusals(manifest, builds, context)));
  if (refusals.length > 0) throw new Error(refusals.join('\n'));
  const keys = feedKeys(manifest, builds, options.updateKeys ?? [], options.context);
  restoreEarlierExport(out);
  for (const warning of exportWarnings(manifest, builds)) context.log.warn(warning);
  const electron = await chooseElectron(manifest, builds, options.electronDist, context);
  for (const { platform, arch } of builds) {
    await checkMachine(manifest, { platform: NODE_PLATFORMS[platform], arch }, context);
  }
  return { ...options, context, manifest, builds, electron, keys };
}

async function runJob(
  job: Awaited<ReturnType<typeof prepareJob>>,
  work: string,
): Promise<ExportResult> {
  const { manifest, builds, electron, shell, out, context } = job;
  const finished = path.join(work, 'finished');
  fs.mkdirSync(finished, { recursive: true });
  // All are staged before any is packed, since staging is the likelier to fail.
  const isShared = !manifest.apps.some((app) => strategyOf(app).needs.pinnedRuntime);
  const payloads: Payload[] = [];
  for (const [i, build] of builds.entries()) {
    const shared = isShared ? payloads[0] : undefined;
    payloads.push(
      shared ?? (await stagePayload(manifest, path.join(work, `payload-${i}`), build, context)),
    );
  }
  const notices = shipNotices(manifest, [...new Set(payloads.map(({ folder }) => folder))], shell);
  const releases: Release[] = [];
  const sizes: Sizes[] = [];
  for (const [i, build] of builds.entries()) {
    const payload = payloads[i]!;
    const own = path.join(work, `${build.platform}-${build.arch}`);
    const input = { manifest, payload, build, electron, shell, work: own };
    const made = await makeTargets({ ...input, out: finished, destination: out }, context);
    releases.push(...made.releases);
    sizes.push(made.sizes);
  }
  const { updates, signing } = manifest.config;
  if (updates.enabled) await writeUpdateFeeds(finished, releases, manifest, job.keys);
  if (signing.linux.gpg_sign && builds.some(({ platform }) => platform === 'linux')) {
    await signChecksums(finished, manifest, context);
  }
  writeCompanions({ finished, out }, { manifest, releases, notices }, context);
  context.signal.throwIfAborted();
  replaceExport(out, finished, work);
  const artifacts = releases.map(({ target, path: file }) => ({
    target,
    path: path.join(out, path.relative(finished, file)),
  }));
  for (const detail of sizes.flatMap(describeSizes)) context.report({ detail });
  return { artifacts, leftOut: payloads[0]!.leftOut, sizes };
}
