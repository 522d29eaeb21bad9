import { commandContext } from '../../src/cli/command-context.js';
import { obtainElectron } from '../../src/cli/electron/obtain.js';
import { runnableElectron } from '../../src/cli/electron/runnable.js';

let dist: Promise<string> | undefined;

/** The unpacked Electron that the tests use. Never write into it. */
export const electronDist = (): Promise<string> =>
  (dist ??= obtainElectron(commandContext({ print() {} })).then(({ dir }) => dir));

/** An executable that opens the Electron app whose folder is its first argument. */
export const electronExecutable = async (): Promise<string> =>
  runnableElectron(await electronDist(), commandContext());
