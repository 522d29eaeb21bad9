import fs from 'node:fs';
import path from 'node:path';
import type { AppSpec, Manifest } from '../../../config/manifest.js';
import { LEFT_OUT_REASONS, walkShipped } from '../../../project/exclusions.js';
import { relativePath } from '../../../project/forms/files.js';
import { ownFolder } from '../../../project/forms/form.js';
import { isForTheAuthor, reachOf } from '../../../project/needs/r-reach.js';
import { digestOf, hashFile } from '../../../system/files.js';
import type { TaskContext } from '../../../system/task-context.js';
import { shinyliveEntry } from './entry.js';
import { cannotConvert } from './failures.js';

/** The real file for each name in a folder that is to be made. */
export type FileSet = Map<string, string>;

// The page reads all files as one JSON text, data as base64, and a text ends at 512 MB.
export const MAX_APP_MB = 300;

/** What may be shipped of a folder: no secrets, and nothing that the author excluded. */
export function shippedFiles(dir: string, manifest: Manifest, { log }: TaskContext): FileSet {
  const files: FileSet = new Map();
  const rules = { root: manifest.root, exclude: manifest.config.app.exclude };
  for (const entry of walkShipped(dir, rules)) {
    if (entry.kind === 'file') files.set(entry.path, entry.source);
    if (entry.kind !== 'left-out') continue;
    log.info(`Left ${entry.path} out of the site: ${LEFT_OUT_REASONS[entry.reason]}.`);
  }
  return files;
}

/** The files to convert, with the entry under the one name that Shinylive starts. */
export function convertibleFiles(app: AppSpec, manifest: Manifest, context: TaskContext): FileSet {
  const names = shinyliveEntry(app);
  if (typeof names === 'string') throw cannotConvert(app, `${names}.`);
  const files = shippedFiles(ownFolder(app), manifest, context);
  for (const name of files.keys()) {
    // Shinylive passes over hidden files. The others are the shell's business, not the app's.
    if (/(?:^|\/)\.|^(?:_shinyelectron|shinydesk)\.ya?ml$/.test(name)) files.delete(name);
  }
  if (app.language === 'r') for (const name of unusedRCode(app, manifest)) files.delete(name);
  for (const [wanted, actual] of Object.entries(names)) {
    const source = files.get(actual.replaceAll('\\', '/'));
    if (!source) {
      throw cannotConvert(app, `${actual} is left out.`, 'Check app.exclude for its name.');
    }
    if (wanted === actual) continue;
    if (files.has(wanted)) {
      const cause = `Shinylive always starts ${wanted}, but the app's entry is ${actual}.`;
      throw cannotConvert(app, cause, `Rename ${wanted}, or add it to app.exclude.`);
    }
    if (wanted.toLowerCase() === actual.toLowerCase()) files.delete(actual);
    files.set(wanted, source);
  }
  const bytes = [...files.values()].reduce((sum, file) => sum + fs.statSync(file).size, 0);
  if (bytes > MAX_APP_MB * 2 ** 20) {
    const cause = `it has ${Math.ceil(bytes / 2 ** 20)} MB of files, and the page can load ${MAX_APP_MB} MB.`;
    throw cannotConvert(app, cause, 'Leave out large files with app.exclude.');
  }
  return files;
}

/** R's converter wants each package that any file names, and would put it into the site. */
function unusedRCode(app: AppSpec, { root, config }: Manifest): string[] {
  const { unused } = reachOf(app, { root, exclude: config.app.exclude });
  const names = unused.map((file) => relativePath(ownFolder(app), file));
  return config.dependencies.auto_detect ? names : names.filter(isForTheAuthor);
}

/** The hash of each file's content, by name. */
export async function digestsOf(files: FileSet, signal: AbortSignal): Promise<Map<string, string>> {
  const digests = new Map<string, string>();
  for (const [name, source] of [...files].sort(([a], [b]) => (a < b ? -1 : 1))) {
    digests.set(name, await hashFile(source, { signal }));
  }
  return digests;
}

export const keyDigest = (value: unknown): string => digestOf(JSON.stringify(value)).slice(0, 32);

export async function copyFiles(
  files: FileSet,
  folder: string,
  signal: AbortSignal,
): Promise<void> {
  for (const [name, source] of files) {
    signal.throwIfAborted();
    const target = path.join(folder, name);
    await fs.promises.mkdir(path.dirname(target), { recursive: true });
    await fs.promises.copyFile(source, target, fs.constants.COPYFILE_FICLONE);
    // Whatever the author's own modes, each user of an installed app must be able to read it.
    await fs.promises.chmod(target, 0o644);
  }
}
