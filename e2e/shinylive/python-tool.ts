import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { commandContext } from '../../src/cli/command-context.js';
import { ensurePythonTool } from '../../src/packages/python/tool-environment.js';
import { rigPart } from '../support/rig.js';
import { writeWebAssets } from './site.js';

/**
 * Gives a cache Posit's Python command, installed by the product's own code but once a machine.
 * The variables that come back give the command a home in `home`, with web assets if asked for.
 */
export async function pythonToolIn(cache: string, home: string, { assets = true } = {}) {
  const install = (folder: string) => {
    const context = commandContext({ print() {} });
    const folders = { ...context.folders, cache: folder, userData: path.join(folder, 'data') };
    return ensurePythonTool('shinylive', ['shinylive'], { ...context, folders });
  };
  const rig = await rigPart('shinylive-tool-1', async (folder) => {
    await install(folder);
  });
  fs.mkdirSync(cache, { recursive: true });
  fs.symlinkSync(path.join(rig, 'tools'), path.join(cache, 'tools'), 'junction');

  const env = { HOME: home, XDG_CACHE_HOME: path.join(home, '.cache') };
  if (assets) {
    const code = 'from shinylive._assets import shinylive_assets_dir as d; print(d())';
    const { python } = await install(rig);
    writeWebAssets(execFileSync(python, ['-c', code], { env, encoding: 'utf8' }).trim());
  }
  return env;
}
