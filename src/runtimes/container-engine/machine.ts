import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { programFolders, type Machine } from './candidates.js';
import { dockerContextAddress } from './docker-config.js';

export function thisMachine(env: NodeJS.ProcessEnv): Machine {
  const { platform } = process;
  const home = (platform === 'win32' ? env.USERPROFILE : env.HOME) || os.homedir();
  const dockerContext = dockerContextAddress(env, home);
  return { platform, env, home, uid: process.getuid?.(), dockerContext };
}

export function findProgram(name: string, machine: Machine): string | undefined {
  const file = machine.platform === 'win32' ? `${name}.exe` : name;
  return programFolders(machine)
    .map((folder) => path.join(folder, file))
    .find((candidate) => path.isAbsolute(candidate) && fs.existsSync(candidate));
}
