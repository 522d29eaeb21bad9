import fs from 'node:fs';
import path from 'node:path';
import { renderQuarto } from '../backends/documents/quarto.js';
import { renderRMarkdown } from '../backends/documents/r-markdown.js';
import { stageApps } from '../backends/stage-apps.js';
import { strategyOf } from '../backends/strategies.js';
import { mapManifestPaths, type AppSpec, type Manifest } from '../config/manifest.js';
import { ownFolder } from '../project/forms/form.js';
import { rulesWithin } from '../project/exclusions.js';
import { formOf } from '../project/forms/index.js';
import { isFolder, resolveTyped } from '../system/files.js';
import { isInside } from '../system/folders.js';
import type { TaskContext } from '../system/task-context.js';
import { NATIVE_FOLDER } from '../system/windows/api.js';
import { NODE_PLATFORMS, type Machine } from './build.js';
import { digestOfTree } from '../system/file-tree.js';
import { fitForCleanMachine } from './native/clean-machine.js';
import { copyFile, reportLeftOut, stageFiles, type LeftOut } from './stage-files.js';

export interface Payload {
  /** Becomes `shinydesk` in the app's resources. */
  folder: string;
  /** With its paths relative to that folder. */
  manifest: Manifest;
  leftOut: LeftOut[];
}

/** Gathers all that a shipped app needs beside the shell: our resources, the apps, their runtimes. */
export async function stagePayload(
  given: Manifest,
  folder: string,
  machine: Machine,
  context: TaskContext,
): Promise<Payload> {
  const source = await renderQuarto(given, context);
  const { resources } = context.folders;
  const unshipped = ['packaging', NATIVE_FOLDER].map((name) => path.join(resources, name));
  const isForShipping = (file: string) => !unshipped.includes(file);
  fs.cpSync(resources, path.join(folder, 'resources'), { recursive: true, filter: isForShipping });

  context.report({ detail: 'Copying the app' });
  const appFolder = path.join(folder, 'app');
  const inApp = (file: string) => path.join(appFolder, path.relative(source.root, file));
  const isSource = shipsAsSource(source.apps);
  // A runtime's archive is shipped only where the manifest points to it.
  const { r, python } = source.config.dependencies;
  const archives = [r, python]
    .flatMap(({ download, download_for: each }) =>
      [download ?? [], Object.values(each ?? {})].flat(),
    )
    .map(({ url }) => resolveTyped(source.root, url));
  const leftOut = await stageFiles(source.root, appFolder, {
    root: source.root,
    exclude: source.config.app.exclude,
    signal: context.signal,
    isWanted: (file) => isSource(file) && !archives.includes(file),
  });
  reportLeftOut(leftOut, context);
  for (const app of source.apps.filter(needsSource)) requireEntry(app, inApp(ownFolder(app)));

  const staged = await stageApps(
    await renderRMarkdown(source, inApp, context),
    { platform: NODE_PLATFORMS[machine.platform], arch: machine.arch, payload: folder },
    context,
  );
  const extras = new Map<string, string>();
  const place = (file: string) => {
    if (isInside(folder, file)) return file;
    if (isInside(source.root, file) && fs.existsSync(inApp(file))) return inApp(file);
    // An image or a package that the config names is shipped from wherever it lies.
    const fresh = path.join(folder, 'extras', String(extras.size), path.basename(file));
    if (!extras.has(file)) extras.set(file, fresh);
    return extras.get(file) ?? fresh;
  };
  const manifest = mapManifestPaths(staged, (file) =>
    path.relative(folder, place(file)).split(path.sep).join('/'),
  );
  for (const [from, to] of extras) {
    const rules = rulesWithin(from, { root: source.root, exclude: source.config.app.exclude });
    if (isFolder(from)) await stageFiles(from, to, { ...rules, signal: context.signal });
    else await copyFile(from, to);
  }
  await fitForCleanMachine(folder, staged, machine.platform, context);
  const contents = await digestOfTree(folder, context.signal);
  return { folder, manifest: { ...manifest, contents }, leftOut };
}

const needsSource = (app: AppSpec) => strategyOf(app).needs.source;

/** Whether a file is shipped as it is. An app that is staged whole needs no second copy. */
function shipsAsSource(apps: AppSpec[]): (file: string) => boolean {
  const [plain, staged] = [apps.filter(needsSource), apps.filter((app) => !needsSource(app))];
  const holds = (list: AppSpec[], file: string) => list.some(({ dir }) => isInside(dir, file));
  return (file) => plain.length > 0 && (holds(plain, file) || !holds(staged, file));
}

function requireEntry(app: AppSpec, copy: string): void {
  const needed = formOf(app).requiredFiles(app);
  const missing = needed.find((name) => !fs.existsSync(path.join(copy, name)));
  if (missing === undefined) return;
  throw new Error(
    `${path.join(ownFolder(app), missing)} would be left out, and the app cannot start without it. ` +
      'Take it out of app.exclude, or if it is a link, put a copy in its place.',
  );
}
