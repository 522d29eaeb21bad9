import type { Dependencies } from '../../../../config/dependencies.js';
import { entriesOf } from '../../../../system/file-tree.js';
import { isFolder } from '../../../../system/files.js';
import type { Activity } from './rules.js';

/** What some code does that bears on pruning, and no more: it is a part of a bundle's cache key. */
export interface Uses {
  activities: Activity[];
  /** The folders, files and modules that it names, among those that might go. */
  named: string[];
}

export interface BundleFile {
  file: string;
  area: 'runtime' | 'packages';
  /** The path that the rules see, with forward slashes. */
  inner: string;
  /** The folder name of its package, or '' in the runtime. */
  owner: string;
}

/** What a language knows of a bundle, once it has read the code in it. */
export interface Survey {
  files: BundleFile[];
  activities: Set<Activity>;
  /** Whether some code names the file, so that it stays. */
  isNamed(file: BundleFile): boolean;
  /** Whether it goes, though no rule has it. */
  isUnused(file: BundleFile): boolean;
}

export interface PrunedLanguage {
  /** The app's files that hold code. */
  codeFiles: RegExp;
  namedIn(code: string): string[];
  survey(dir: string, app: Uses, dependencies: Dependencies[]): Survey;
  /** The packages or modules to load after pruning, and the script that tries. */
  toLoad: (code: string[], dependencies: Dependencies[]) => string[];
  loadScript: string;
}

/** The files and links below a folder, which may be absent. */
export const filesBelow = (folder: string): Pick<BundleFile, 'file' | 'inner'>[] =>
  [...(isFolder(folder) ? entriesOf(folder) : [])]
    .filter(({ stats }) => !stats.isDirectory())
    .map(({ file, relative }) => ({ file, inner: relative }));
