import path from 'node:path';
import type { Manifest } from '../config/manifest.js';
import type { Problem } from '../config/problem.js';
import { CONFIG_NAMES } from '../config/read-config.js';
import { walkShipped } from '../project/exclusions.js';
import { messageOf } from '../system/failure.js';
import { isFile, resolveTyped } from '../system/files.js';
import type { TaskContext } from '../system/task-context.js';
import { thisMachine, type Build } from './build.js';
import { FORMATS } from './formats/index.js';
import { MKSQUASHFS } from './linux/appimage-tools.js';
import { planBuilds } from './plan.js';
import { GPG, signingRefusals } from './signing/index.js';
import { LEFT_OUT_WARNINGS } from './stage-files.js';
import { findTool, missingToolMessage, type Tool } from './tools.js';
import { exportWarnings } from './warnings.js';

const WINE: Tool = {
  name: 'wine',
  neededFor: 'the nsis target on Linux',
  remedy: 'Install Wine, export on Windows, or use --platform win --target zip.',
};

/** What `check` says of an export: secrets, links, and strategies that cannot work on a target. */
export async function exportProblems(manifest: Manifest): Promise<Problem[]> {
  const { builds, refusals } = planBuilds(manifest, {}, thisMachine());
  const messages = refusals.concat(appRefusals(manifest, builds), exportWarnings(manifest, builds));
  const { root } = manifest;
  const file = CONFIG_NAMES.map((name) => path.join(root, name)).find(isFile) ?? root;
  return [...leftOutProblems(manifest), ...messages.map((message) => warning(file, message))];
}

const warning = (file: string, message: string): Problem => ({
  severity: 'warning',
  file,
  message,
});

/** For `doctor`: each program that some export needs, and where it is, if it is there. */
export function packagingTools(env = process.env, { platform } = thisMachine()) {
  if (platform === 'win') return [];
  const ofFormats = Object.values(FORMATS).flatMap((format) => format.tools ?? []);
  const tools = [...ofFormats, MKSQUASHFS, GPG, ...(platform === 'linux' ? [WINE] : [])];
  const unique = tools.filter((tool) => tool === tools.find(({ name }) => name === tool.name));
  return unique.map((tool) => ({ ...tool, path: findTool(tool.name, env) }));
}

/** All that would stop these builds on this machine, found before any work. */
export async function buildRefusals(
  manifest: Manifest,
  builds: Build[],
  context: TaskContext,
): Promise<string[]> {
  const targets = builds.flatMap((build) => build.targets);
  const tools = targets.flatMap((target) => FORMATS[target]?.tools ?? []);
  if (targets.includes('nsis') && process.platform === 'linux') tools.push(WINE);
  const refusals = [
    ...appRefusals(manifest, builds),
    ...tools.filter(({ name }) => !findTool(name, context.env)).map(missingToolMessage),
  ];
  for (const platform of new Set(builds.map((build) => build.platform))) {
    refusals.push(...(await signingRefusals(manifest, platform, context)));
  }
  return [...new Set(refusals)];
}

function appRefusals(manifest: Manifest, builds: Build[]): string[] {
  const targets = [...new Set(builds.flatMap((build) => build.targets))];
  const refusals = targets.flatMap((target) => FORMATS[target]?.refusals?.(manifest) ?? []);
  const licence = targets.includes('nsis') && manifest.config.installer.license_file;
  if (licence && !isFile(resolveTyped(manifest.root, licence))) {
    refusals.push(
      `installer.license_file names ${licence}, which is not found. Give its path from the config file's folder.`,
    );
  }
  return refusals;
}

function leftOutProblems({ root, config }: Manifest): Problem[] {
  const problems: Problem[] = [];
  try {
    for (const entry of walkShipped(root, { root, exclude: config.app.exclude })) {
      const message = entry.kind === 'left-out' && LEFT_OUT_WARNINGS[entry.reason];
      if (message) problems.push(warning(path.join(root, entry.path), message));
    }
  } catch (error) {
    const fault = `An export could not read all of this folder: ${messageOf(error)}.`;
    problems.push(warning(root, `${fault} Make that readable, or add it to app.exclude.`));
  }
  return problems;
}
