import type { RPackage } from '../../config/dependencies.js';
import type { AppSpec, Entry, Strategy } from '../../config/manifest.js';
import type { Language } from '../../shared/states.js';

/** A folder in which an app is looked for. */
export interface Search {
  dir: string;
  /** The folder of the config file. */
  root: string;
  /** The names in `dir`. */
  names: string[];
  /** `app.entry` as typed. With null, the folder's own files tell. */
  stated: string | null;
  /** Says why `app.entry` cannot be used, though it is spelt as this form's are. */
  refuse(why: string): void;
}

export interface Start<Own extends Entry = Entry> {
  language: Language;
  entry: Own;
  /** The app's folder, where that is not the one that was searched. */
  dir?: string;
}

export type AppOf<Own extends Entry> = Pick<AppSpec, 'language' | 'dir'> & { entry: Own };

/** What the launch scripts are told to load. */
export interface Launch {
  kind: 'file' | 'ui-server' | 'package';
  name: string;
}

/**
 * One way in which a folder can be an app. The shell loads this table at each launch, so a form
 * imports nothing heavy.
 */
export interface AppForm<Own extends Entry = Entry> {
  /** Names the form in the manifest. */
  kind: Own['kind'];
  /** Recognises the form. */
  find(search: Search): Start<Own>[];
  /** Set for a form that was built for one strategy, and holds its packages already. */
  builtFor?: { strategy: Strategy; label: string };
  /** The R packages that the form itself needs, beside those that a scan finds. */
  rPackages(app: AppOf<Own>): RPackage[];
  /** The files that an export must hold, from the app's folder. */
  requiredFiles(app: AppOf<Own>): string[];
  /** The app's file for each name that Shinylive starts. Undefined where it cannot run the form. */
  shinyliveFiles(app: AppOf<Own>): Record<string, string> | undefined;
  launch(app: AppOf<Own>): Launch;
}
