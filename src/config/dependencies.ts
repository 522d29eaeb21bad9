/** Where an R package comes from, when not from the configured repositories. */
export type RPackageSource =
  | { kind: 'github'; repo: string; ref?: string; subdir?: string }
  | { kind: 'bioconductor'; release?: string }
  | { kind: 'url'; url: string }
  | { kind: 'local'; path: string };

export interface RPackage {
  name: string;
  minimumVersion?: string;
  /** From renv.lock. */
  exactVersion?: string;
  /** Tried in place of an older version or none, but never worth an installation or a failure. */
  preferredVersion?: string;
  source?: RPackageSource;
  /** Only probed for with `requireNamespace`, so the app may run without it. */
  optional?: boolean;
  /** For `check` alone: a manifest never holds it. */
  foundIn?: { file: string; line?: number };
}

export interface PythonPackage {
  name: string;
  /** The whole requirement as pip takes it, with extras, versions, address and marker. */
  requirement: string;
  /** A wheel, archive or folder of the author's. The requirement then has its `file:` address. */
  path?: string;
  /** Only a lock file names it, as a need of another package. */
  indirect?: boolean;
  /** For `check` alone: a manifest never holds it. */
  foundIn?: { file: string; line?: number };
}

interface CommonDependencies {
  /** Repositories or indexes, from the config and the app's own files. Empty: the machine's. */
  repositories: string[];
  /** The interpreter that the app's own files ask for: renv.lock's R, or `requires-python`. */
  runtimeConstraint?: string;
  pandoc: boolean;
}

export interface RDependencies extends CommonDependencies {
  language: 'r';
  packages: RPackage[];
}

export interface PythonDependencies extends CommonDependencies {
  language: 'python';
  packages: PythonPackage[];
  /** Searched beside the repositories, as `--extra-index-url` means it. */
  extraIndexes: string[];
}

/** What one app needs. Shiny itself is always among the packages. */
export type Dependencies = RDependencies | PythonDependencies;
