import type { Manifest } from '../../config/manifest.js';
import type { TaskContext } from '../../system/task-context.js';
import type { Machine } from '../build.js';
import type { AppIcon } from '../icons/app-icon.js';
import type { Tool } from '../tools.js';

export interface FormatInput extends Machine {
  /** The author's, with absolute paths. */
  manifest: Manifest;
  /** The unpacked app, which other formats share: take it with `linkTree`, and change nothing. */
  appFolder: string;
  /** The executable's name in it. */
  executable: string;
  icon: AppIcon;
  /** An empty folder, removed afterwards. */
  work: string;
  /** All that is written here is moved to the export's folder at the end. */
  out: string;
  /** The export's folder, for a file that has to name its final place. */
  destination: string;
}

export interface MadeFile {
  path: string;
  /** The length of the block map at the file's end, if it has one. */
  blockMapSize?: number;
}

/** A way to wrap the unpacked app. */
export interface Format {
  /** Looked for before any work, and reported by `doctor`. */
  tools?: Tool[];
  /** Why this app cannot work in this format, each with its remedy. */
  refusals?(manifest: Manifest): string[];
  /** What the author should know, though it can be made. */
  warnings?(manifest: Manifest): string[];
  make(input: FormatInput, context: TaskContext): Promise<MadeFile>;
}
