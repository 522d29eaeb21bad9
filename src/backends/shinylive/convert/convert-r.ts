import fs from 'node:fs';
import path from 'node:path';
import type { AppSpec, Manifest } from '../../../config/manifest.js';
import { prepareRuntime } from '../../../packages/prepare.js';
import { undated } from '../../../packages/r/repositories.js';
import type { TaskContext } from '../../../system/task-context.js';
import { orOtherStrategy, runConverter, type Converter } from './converter.js';
import { converterFailed } from './failures.js';

/** Converts with the R package. It reads the app's packages, so those must be installed too. */
export const convertR: Converter = async (conversion, context) => {
  const { app, manifest, source, site, page } = conversion;
  const r = await orOtherStrategy(app, prepareConverter(app, manifest, context));
  // The tool ships only the packages that it sees in the sources, so a file names all of them.
  const calls = neededPackages(app).map((name) => `library(${JSON.stringify(name)})\n`);
  fs.writeFileSync(path.join(source, 'shinydesk-packages.R'), calls.join(''));
  const script = path.join(context.folders.resources, 'shinylive-export.R');
  const env = { ...r.env, SHINYDESK_SOURCE: source, SHINYDESK_SITE: site, SHINYDESK_PAGE: page };
  const tool = { command: r.executable, args: [script], env };
  const stdout = await runConverter(tool, conversion, context);
  const lines = (marker: string) =>
    stdout
      .split(/\r?\n/)
      .filter((line) => line.startsWith(marker))
      .map((line) => line.slice(marker.length).trim());
  const warnings = lines('SHINYDESK_WARNING');
  if (warnings.some((warning) => isFatal(warning, app)))
    throw converterFailed(app, warnings.join('\n'));
  return { file: lines('SHINYDESK_TOOL')[0] ?? '', warnings };
};

/** The tool only warns of a package that it could not get, though the app cannot run without it. */
function isFatal(warning: string, app: AppSpec): boolean {
  const [, missing] = /Can't find \W*([\w.]+)\W* in Wasm binary repository/.exec(warning) ?? [];
  return missing
    ? neededPackages(app).includes(missing)
    : warning.includes('unable to access index');
}

/**
 * The tool gets a library of its own, without the app's pins. Old versions may not suit the tool,
 * and the site gets whichever version the WebAssembly repository has.
 */
export function prepareConverter(app: AppSpec, manifest: Manifest, context: TaskContext) {
  if (app.dependencies.language !== 'r') throw new Error(`${app.id} is no R app.`);
  const own = app.dependencies.packages
    .filter(({ name }) => name !== 'shinylive')
    .map(({ name, minimumVersion, source, optional }) => ({
      name,
      minimumVersion,
      source,
      optional,
    }));
  const dependencies = {
    ...app.dependencies,
    packages: [...own, { name: 'shinylive' }],
    repositories: app.dependencies.repositories.map(undated),
    pandoc: false,
  };
  const config = structuredClone(manifest.config);
  config.dependencies.r.lib_path = null;
  const userData = path.join(context.folders.userData, 'packages', 'converter');
  return prepareRuntime(
    { ...app, strategy: 'system', dependencies },
    { ...manifest, config },
    { ...context, folders: { ...context.folders, userData } },
  );
}

const neededPackages = ({ dependencies }: AppSpec): string[] =>
  dependencies.packages
    .filter((one) => !('optional' in one && one.optional))
    .map(({ name }) => name);
