/** An interpreter with all of an app's packages in its reach. */
export interface PreparedRuntime {
  /** Rscript or python. */
  executable: string;
  /** The whole environment to start it in. */
  env: NodeJS.ProcessEnv;
  /** Folders of the runtime and its packages, which a sandbox must let it read. */
  readPaths: string[];
  /** Differs whenever its packages may. */
  packagesVersion: string;
  /** The app came up with it: remember the choice. */
  markWorking(): void;
  /** The app did not come up: check runtime and packages anew on the next start. */
  markFailed(): void;
}
