import fs from 'node:fs';
import path from 'node:path';
import { isFile } from './files.js';
import { pathFolders } from './search-path.js';

// From the folder of Node: on Linux and macOS, on Windows, and in the Python wheel for Windows.
const BESIDE_NODE = ['../lib', '.', 'lib'];

/** The command that starts npm. The one that came with this Node needs no PATH and no shell. */
export function npmCommand(env: NodeJS.ProcessEnv): [string, ...string[]] {
  const script = BESIDE_NODE.map((folder) =>
    path.join(path.dirname(process.execPath), folder, 'node_modules/npm/bin/npm-cli.js'),
  ).find(isFile);
  const linked = pathFolders(env)
    .map((folder) => path.join(folder, 'npm'))
    .filter(isFile)
    .map((file) => fs.realpathSync(file))
    .find((file) => file.endsWith('.js'));
  const found = script ?? linked;
  return found ? [process.execPath, found] : ['npm'];
}
