import { FailureError } from '../../system/failure.js';

/** The server answered, with an update that the app must not take. */
export class RefusedUpdate extends FailureError {}

export interface Update {
  /** As people should read it. A source that does not know it leaves it out. */
  version?: string;
}

/** Where a kind of package gets its updates. Each method rejects when it fails. */
export interface UpdateSource {
  /** Undefined when this is the newest version. */
  check(): Promise<Update | undefined>;
  /** Set where the app cannot be replaced until it has moved. It moves, and then restarts. */
  moveFirst?: () => void;
  /** Fetches and verifies what `check` found. The running version must go on working. */
  download(onProgress: (percent: number) => void, signal: AbortSignal): Promise<void>;
  /** Puts the download in place. The backend has ended, and the app quits afterwards. */
  install(options: { restart: boolean }): Promise<void>;
  /** After a failed `install`: has the old version start again once this process has ended. */
  restart(): void;
}
