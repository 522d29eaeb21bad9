import path from 'node:path';
import { isFile, isFolder, namesIn } from '../system/files.js';
import { checkValues, type CheckedValues } from './check-values.js';
import { KeyReport } from './key-report.js';
import { checkListing } from './listing.js';
import { foldOldSpellings, put } from './old-spellings.js';
import type { Problem } from './problem.js';
import { checkRules } from './rules.js';
import { slugOf } from './slug.js';
import { readYamlFile } from './yaml-file.js';

export const CONFIG_NAMES = ['_shinyelectron.yml', 'shinydesk.yml'] as const;
const NEAR_MISS = /^_?shiny(?:electron|desk)\.ya?ml(?:\.txt)?$/i;

export interface ConfigFile extends CheckedValues {
  /** The folder that paths resolve from. */
  root: string;
  report: KeyReport;
}

/** Values from the command line, by their dotted keys. They beat the file's, and are checked alike. */
export type Overrides = Record<string, string | undefined>;

/** Reads a folder's config file. With none, or a broken one, every key has its default. */
export function readConfigFile(
  root: string,
  problems: Problem[],
  overrides: Overrides = {},
): ConfigFile {
  const file = findConfigFile(root, problems);
  const yaml = file === undefined ? undefined : readYamlFile(file, problems);
  const report = new KeyReport(file ?? root, problems, yaml?.lines);
  const typed = yaml?.root ?? {};
  for (const [key, value] of Object.entries(overrides)) {
    if (value === undefined) continue;
    put(typed, key, value);
    report.noteSpelling(key, `The value given for ${key}`);
  }
  foldOldSpellings(typed, report);
  const { config, stated } = checkValues(typed, report);
  const folderName =
    path
      .basename(root)
      .replaceAll(/\p{Cc}+/gu, ' ')
      .trim() || 'app';
  config.app.name ||= folderName;
  // As in shinyelectron, so that an app which was exported there keeps its identity.
  config.app.slug ||= slugOf(overrides['app.name'] || folderName);
  checkRules(config, report);
  checkListing(root, config, report);
  return { root, config, stated, report };
}

function findConfigFile(root: string, problems: Problem[]): string | undefined {
  if (!isFolder(root)) {
    const cause = isFile(root) ? 'This is a file.' : 'This folder does not exist.';
    problems.push({
      severity: 'error',
      file: root,
      message: `${cause} Give the folder that holds the app.`,
    });
  }
  const names = namesIn(root);
  const [first, second] = CONFIG_NAMES.filter((name) => names.includes(name));
  if (second) {
    const message = `Both ${first} and ${second} are here, and only one can count. Merge them into one.`;
    problems.push({ severity: 'error', file: path.join(root, second), message });
  }
  if (first) return path.join(root, first);
  for (const name of names.filter((name) => NEAR_MISS.test(name))) {
    const message = `This file is not read. Rename it to ${CONFIG_NAMES.join(' or ')}.`;
    problems.push({ severity: 'warning', file: path.join(root, name), message });
  }
  return undefined;
}
