import { execFileSync } from 'node:child_process';
import path from 'node:path';
import { rigPart } from './rig.js';

const isWindows = process.platform === 'win32';

/** A Python that has Shiny, in an environment of the tests' own. */
export const shinyPython = (): Promise<string> => pythonWith('python-shiny-1', ['shiny']);

export async function pythonWith(name: string, requirements: string[]): Promise<string> {
  const pythonIn = (folder: string) =>
    path.join(folder, isWindows ? 'Scripts/python.exe' : 'bin/python');
  const folder = await rigPart(name, (target) => {
    execFileSync(isWindows ? 'python' : 'python3', ['-m', 'venv', target]);
    execFileSync(pythonIn(target), ['-m', 'pip', 'install', '--quiet', ...requirements]);
  });
  return pythonIn(folder);
}
