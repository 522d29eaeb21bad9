import { execFileSync } from 'node:child_process';
import path from 'node:path';
import { rigPart } from './rig.js';

const isWindows = process.platform === 'win32';

/** A Python that has Shiny, in an environment of the tests' own. */
export async function shinyPython(): Promise<string> {
  const pythonIn = (folder: string) =>
    path.join(folder, isWindows ? 'Scripts/python.exe' : 'bin/python');
  const folder = await rigPart('python-shiny-1', (target) => {
    execFileSync(isWindows ? 'python' : 'python3', ['-m', 'venv', target]);
    execFileSync(pythonIn(target), ['-m', 'pip', 'install', '--quiet', 'shiny']);
  });
  return pythonIn(folder);
}
