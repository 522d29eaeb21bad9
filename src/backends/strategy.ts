import type { AppSpec, Manifest } from '../config/manifest.js';
import type { Config } from '../config/schema.js';
import type { SystemAndArch } from '../interpreters/download/provider.js';
import type { Folders } from '../system/folders.js';
import type { TaskContext } from '../system/task-context.js';
import type { Backend, Spare, StartContext } from './backend.js';

/** One way in which an app gets its R or Python. Heavy code is loaded inside the functions. */
export interface StrategyEntry extends Backend {
  needs: {
    /** What must be on the user's computer, which a deb or an rpm recommends. */
    installed: 'interpreter' | 'engine' | null;
    /** An R or Python that we download, whose version and checksum the manifest fixes. */
    pinnedRuntime: boolean;
    /** The app's own files, beside what `stage` adds. */
    source: boolean;
  };
  /** The keys and sections that count only for strategies which list them here. */
  ownKeys?: string[];
  /** Whether R or Python is kept from the user's files even without `permissions.sandbox`. */
  isConfined: boolean;
  /** Whether R or Python runs in the window's own page. */
  runsInPage: boolean;
  refuses: {
    /** The keys that have no effect, and a clause that says why. */
    keys?: { names: string[]; because: string };
    /** Why it cannot run an app of this form, as a clause. */
    app?(app: AppSpec): string | false;
    /** Why it cannot work in a Flatpak or a snap, as a clause that follows "which". */
    sandboxedPackage(config: Config, hasOwnInterpreter: boolean): string | false;
  };
  /** Throws if its apps cannot be staged for the machine. An export asks before any work. */
  checkMachine?(manifest: Manifest, staging: Staging, context: TaskContext): Promise<void>;
  /** Adds what its apps need. It gives the manifest with their paths pointing at that. */
  stage(manifest: Manifest, staging: Staging, context: TaskContext): Promise<Manifest>;
  /** Gives none where the app's interpreter is not ready, as a spare installs and asks nothing. */
  startSpare?(app: AppSpec, context: StartContext): Promise<Spare | undefined>;
  /** Whether the error view should offer another interpreter. */
  canChangeRuntime?(app: AppSpec, manifest: Manifest, folders: Folders): boolean;
}

export interface Staging {
  /** The apps of this strategy. */
  apps: AppSpec[];
  /** The machine that they will run on. */
  machine: SystemAndArch;
  /** The folder that an export ships. Under `run` there is none, and the cache serves. */
  payload?: string;
}

export const stageNothing = (manifest: Manifest): Promise<Manifest> => Promise.resolve(manifest);
