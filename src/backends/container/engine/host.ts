import { findProgram, homeFolder } from '../../../system/search-path.js';
import { programFolders, type Machine } from './candidates.js';
import { dockerContextAddress } from './docker-config.js';

export function thisMachine(env: NodeJS.ProcessEnv): Machine {
  const home = homeFolder(env);
  const dockerContext = dockerContextAddress(env, home);
  return { platform: process.platform, env, home, uid: process.getuid?.(), dockerContext };
}

export const findEngineProgram = (name: string, machine: Machine): string | undefined =>
  findProgram(name, programFolders(machine));
