import type { LeftOutReason } from '../exclusions.js';
import type { Code } from '../needs/code.js';

/** A piece of an app's code, in either language. */
export interface Source {
  file: string;
  code: Code;
  /** Whether a test before it, or a `try` around it, makes up for a failure at this token. */
  isGuarded(at: number): boolean;
}

/** What is known of the app as it will be shipped. */
export interface Shipping {
  /** All that is shipped lies in here. */
  root: string;
  /** The folder that the app runs in. */
  folder: string;
  /** Folders on the user's computer that the config gives the app. */
  givenFolders: string[];
  /** Each variable that only a file which is left out sets, with that file's name. */
  lostVariables: Map<string, string>;
  leftOutFor(file: string): LeftOutReason | undefined;
}

/** Looks at one token, and gives the cause and the remedy if it will fail once shipped. */
export type Pitfall = (at: number, source: Source, shipping: Shipping) => string | undefined;
