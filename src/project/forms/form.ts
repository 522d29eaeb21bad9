import path from 'node:path';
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
  /** Whether the search came upon this folder, so that nobody has said that it holds an app. */
  isBelow: boolean;
  /** Says why `app.entry` cannot be used, though it is spelt as this form's are. */
  refuse(why: string): void;
}

export interface Start<Own extends Entry = Entry> {
  language: Language;
  /** A form gives its `folder` from the one that was searched, and may leave it out. */
  entry: Own & Entry;
  /** Set where the app is all that is shipped, and is not the folder that was searched. */
  dir?: string;
}

/** A start that only the content of a file gives away. */
export interface Guess<Own extends Entry = Entry> extends Start<Own> {
  /** What `app.entry` would be, from the folder that was searched. */
  stated: string;
  /** Set for a script that only runs an app that lies elsewhere. */
  isLauncher?: boolean;
}

export type AppOf<Own extends Entry = Entry> = Pick<AppSpec, 'language' | 'dir'> & {
  entry: Own & Entry;
};

/** The folder that the app runs in. The file names of its entry start from here. */
export const ownFolder = ({ dir, entry }: AppOf): string => path.join(dir, entry.folder ?? '');

/** What the launch scripts are told to load. */
export interface Launch {
  kind: 'file' | 'script' | 'ui-server' | 'package' | 'document' | 'rendered-document';
  name: string;
}

/** How a document becomes its page. Both files lie in the app's own folder. */
export interface Rendering {
  by: 'quarto' | 'rmarkdown';
  source: string;
  /** What Quarto writes. */
  output: string;
}

/**
 * One way in which a folder can be an app. The shell loads this table at each launch, so a form
 * imports nothing heavy.
 */
export interface AppForm<Own extends Entry = Entry> {
  /** Names the form in the manifest. */
  kind: Own['kind'];
  /** Recognises the form by its usual file names, or by `app.entry`. */
  find(search: Search): Start<Own>[];
  /** Recognises it under any name. Asked only of a folder in which `find` has found nothing. */
  guess?(search: Search): Guess<Own>[];
  /** Set for a form that was built for one strategy, and holds its packages already. */
  builtFor?: { strategy: Strategy; label: string };
  /** The entry for running in the project's folder, where the app's code counts on that. */
  fromProject?(app: AppOf<Own>): (Own & Entry) | undefined;
  /** Set for a document that can be rendered before it is started. */
  rendering?(app: AppOf<Own>): Rendering | undefined;
  /** The R packages that the form itself needs, beside those that a scan finds. */
  rPackages(app: AppOf<Own>): RPackage[];
  /** The code that runs without being asked for by other code, from the app's own folder. */
  startFiles(app: AppOf<Own>): string[];
  /** The files that an export must hold, from the app's own folder. */
  requiredFiles(app: AppOf<Own>): string[];
  /** The app's file for each name that Shinylive starts, or a clause that says why it cannot. */
  shinyliveFiles(app: AppOf<Own>): Record<string, string> | string;
  launch(app: AppOf<Own>): Launch;
}
