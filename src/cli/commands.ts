import type { Command } from 'commander';
import { registerCache } from './cache.js';
import { registerCheck } from './check.js';
import { registerDoctor } from './doctor.js';
import { registerExport } from './export.js';
import { registerInit } from './init.js';
import { registerKeygen } from './keygen.js';
import { registerRun } from './run.js';
import { registerVerify } from './verify.js';

/** The reference page is made from these too. */
export function registerCommands(program: Command): void {
  registerRun(program);
  registerVerify(program);
  registerCheck(program);
  registerExport(program);
  registerInit(program);
  registerKeygen(program);
  registerDoctor(program);
  registerCache(program);
}
