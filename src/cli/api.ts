import path from 'node:path';
import type { Strategy } from '../config/manifest.js';
import { hasErrors, tidyProblems, type Problem } from '../config/problem.js';
import { readConfigFile } from '../config/read-config.js';
import type { Config } from '../config/schema.js';
import type { AppChoice } from '../project/app-choice.js';
import { commandContext } from './command-context.js';
import { installation } from './installation.js';

export { check, type CheckedApp, type CheckResult } from './check-project.js';
export type { CheckedPackage } from './package-details.js';
export type { AppChoice, Config, Problem, Strategy };

// Not taken from src/packaging, whose declarations would make users install Node's types.
export type Target = Config['build']['targets'][number];
export type Platform = Config['build']['platforms'][number];
export type Arch = Config['build']['architectures'][number];

export interface Artifact {
  target: Target;
  /** For `dir`, the executable. */
  path: string;
}

export interface ConfigResult {
  /** False when a problem is an error. */
  ok: boolean;
  problems: Problem[];
  /** With defaults filled in, also for each key that has a bad value. */
  config: Config;
}

/** Reads a folder's config file alone; `check` looks at its apps too. */
export function readConfig(dir: string): ConfigResult {
  const problems: Problem[] = [];
  const { config } = readConfigFile(path.resolve(dir), problems);
  return { ok: !hasErrors(problems), problems: tidyProblems(problems), config };
}

/** The flags of `shinydesk export`. Each beats the config file. */
export interface ExportOptions extends AppChoice {
  strategy?: Strategy;
  targets?: Target[];
  platforms?: Platform[];
  architectures?: Arch[];
  /** An unpacked Electron to ship, in place of the official download. */
  electronDist?: string;
  /** Files with the private keys that sign the update feed. */
  updateKeys?: string[];
  /** Stops the export, and leaves `out` as it was. */
  signal?: AbortSignal;
  /** Takes each line of progress and each warning. The default prints to standard error. */
  onProgress?: (line: string) => void;
}

/** Builds what gets shipped. It rejects with an error that gives the cause and the remedy. */
export async function exportApp(
  dir: string,
  out: string,
  options: ExportOptions = {},
): Promise<{ artifacts: Artifact[] }> {
  const { signal, onProgress, ...request } = options;
  const packaging = await import('../packaging/export-app.js');
  const context = commandContext({ signal, print: onProgress });
  const { shell } = installation;
  const { artifacts } = await packaging.exportApp({ ...request, dir, out, shell, context });
  return { artifacts };
}
