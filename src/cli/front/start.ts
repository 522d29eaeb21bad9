// The launcher that the R and Python packages carry, beside the npm tarball and its lock file.
// It takes the command line's own arguments, or `--call FOLDER` from an R or Python function.
import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { messageOf } from '../../system/failure.js';
import { tellCaller } from '../caller.js';
import { commandContext } from '../command-context.js';
import { interruptibly } from '../interruption.js';
import { answerCall } from './call.js';
import { installCommandLine } from './install.js';

/** The version, with a digest of the tarball and the lock file. */
declare const RELEASE_ID: string;
/** Where a workflow can get this release, if the clone that built it could tell. */
declare const RELEASE_SOURCE: string;

const typed = process.argv.slice(2);
const args = typed[0] === '--call' ? answerCall(typed[1]!) : typed;
const carried = path.dirname(fileURLToPath(import.meta.url));

try {
  let installed = '';
  await interruptibly(async (signal) => {
    installed = await installCommandLine(carried, RELEASE_ID, commandContext({ signal }));
  });
  if (!process.exitCode) {
    const program = path.join(installed, 'bin', 'shinydesk.js');
    if (RELEASE_SOURCE) process.env.SHINYDESK_SOURCE ||= RELEASE_SOURCE;
    process.argv = [process.execPath, program, ...args];
    await import(pathToFileURL(program).href);
  }
} catch (error) {
  if (!tellCaller({ error: messageOf(error) })) console.error(`error: ${messageOf(error)}`);
  process.exitCode = 1;
}
