import fs from 'node:fs';
import path from 'node:path';
import { userPath } from '../../../interpreters/find/login-path.js';
import { ensurePythonTool } from '../../../packages/python/tool-environment.js';
import { findProgram, splitPaths } from '../../../system/search-path.js';
import type { TaskContext } from '../../../system/task-context.js';
import { carryPackages } from './carry-packages.js';
import { orOtherStrategy, runConverter, type Converter } from './converter.js';
import { openPyodideLock } from './pyodide-lock.js';
import { fitRequirements } from './requirements.js';

// The package has no __main__, and the script that pip writes breaks when its folder moves.
const RUN_ENTRY_POINT =
  'from importlib.metadata import distribution; ' +
  'next(e for e in distribution("shinylive").entry_points if e.name == "shinylive").load()()';

/** Converts with Posit's Python command: the author's own, else one in a private environment. */
export const convertPython: Converter = async (conversion, context) => {
  const { app, source, site, page } = conversion;
  const all = app.dependencies.language === 'python' ? app.dependencies.packages : [];
  const [command, ...first] = await orOtherStrategy(app, findCommand(context));
  const args = [...first, 'export', source, site, '--subdir', page];
  const env = { ...context.env, PYTHONUTF8: '1' };
  const exportWith = (requirements: string[]) => {
    // Written anew, since Shinylive reads no pyproject.toml, no -r and no options.
    const text = requirements.map((line) => `${line}\n`).join('');
    fs.writeFileSync(path.join(source, 'requirements.txt'), text);
    return runConverter({ command, args, env }, conversion, context);
  };

  // Shinylive always loads Shiny itself, and finds what each package needs in a browser.
  const packages = all.filter(
    ({ name, requirement, indirect }) =>
      !indirect && (name !== 'shiny' || requirement.includes('[')),
  );
  await exportWith([]);
  // Only now is it known which packages this Shinylive brings.
  const lock = openPyodideLock(site);
  const fitted = fitRequirements(packages, lock.versions);
  const carried = await carryPackages(fitted.lacking, lock, conversion, context);
  const lines = [...new Set([...fitted.lines, ...carried.lines])];
  if (lines.length > 0) await exportWith(lines);
  const warnings = [...fitted.warnings, ...carried.warnings];
  return { file: command, warnings, isComplete: carried.isComplete };
};

async function findCommand(context: TaskContext): Promise<[string, ...string[]]> {
  const own = findProgram('shinylive', splitPaths(await userPath(context)));
  if (own) return [own];
  const { python } = await ensurePythonTool('shinylive', ['shinylive'], context);
  // -I keeps a module of the app, which is the working folder, from shadowing one of the tool's.
  return [python, '-I', '-X', 'utf8', '-c', RUN_ENTRY_POINT];
}
