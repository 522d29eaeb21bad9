import fs from 'node:fs';
import path from 'node:path';
import { tripleOf } from '../../interpreters/download/python-builds.js';
import { normalName } from '../../project/needs/python-requirement.js';
import { FailureError } from '../../system/failure.js';
import { withScratch } from '../../system/scratch.js';
import type { TaskContext } from '../../system/task-context.js';
import { finishPythonLibrary, pythonNeeds, type LibraryNeeds } from '../install-bundle.js';
import { runPythonInstaller } from '../python/installer.js';
import { noBinaries, type ForeignRuntime } from './runtime.js';
import type { StandIn } from './stand-in.js';

const NO_WHEEL =
  /\s([\w.-]+)(?:\[\S*\]|\{[^}]*\})*(?:[=<>~!]\S*)? ha(?:s|ve) no (?:usable )?(?:wheels|source dist)/;
const NO_BUILD = /Failed to (?:download and )?build `([\w.-]+)/;

/** Fills `destination` with the wheels of another machine. Without one, it only finds them. */
export async function fillForeignPython(
  runtime: ForeignRuntime,
  needs: LibraryNeeds & { destination?: string },
  { interpreter, env }: StandIn,
  context: TaskContext,
): Promise<void> {
  const { destination } = needs;
  const { executable: python } = interpreter;
  await withScratch(context.folders.resources, async (scratch) => {
    const target = destination ?? path.join(scratch, 'library');
    const install = { ...pythonNeeds(needs, context), python, env, target };
    const overrides = path.join(scratch, 'overrides.txt');
    const [lacking, toBuild]: [string[], string[]] = [[], []];

    /** Gives the package that stood in the way, if one did. */
    async function attempt(platform: string, dryRun: boolean, leftOut = lacking) {
      // uv names one package at a time. A marker that is never true lets it go on to the next.
      fs.writeFileSync(overrides, leftOut.map((name) => `${name}; os_name == "none"\n`).join(''));
      const foreign = { platform, version: runtime.version, overrides, toBuild, dryRun };
      try {
        return await runPythonInstaller({ ...install, foreign }, context);
      } catch (error) {
        const name = error instanceof FailureError && blamed(error.failure.log ?? '', toBuild);
        if (!name || leftOut.includes(name)) throw error;
        return name;
      }
    }

    const own = uvPlatform(runtime);
    const other = uvPlatform({
      platform: own.includes('x86_64-many') ? 'win32' : 'linux',
      arch: 'x64',
    });
    /** Such a package is compiled, so a build here would take long and could not fit. */
    async function hasOtherWheels(name: string, leftOut = lacking): Promise<boolean> {
      const found = await attempt(other, true, leftOut).catch(() => name);
      return !found || (found !== name && hasOtherWheels(name, [...leftOut, found]));
    }
    // Only a build tells whether a package that comes as source is pure Python.
    const isDry = () => toBuild.length === 0 && (!destination || lacking.length > 0);
    for (let name; (name = await attempt(own, isDry()));) {
      const isCompiled = toBuild.includes(name) || (await hasOtherWheels(name));
      (isCompiled ? lacking : toBuild).push(name);
    }
    if (lacking.length > 0) throw noBinaries(runtime, lacking);
  });
  if (destination) await finishPythonLibrary(destination);
}

/** The package that has no wheel for the target, or whose build gave none. */
function blamed(output: string, toBuild: string[]): string | undefined {
  const text = output.replaceAll(/\s*\n[\s│]*/g, ' ');
  const wheelless = NO_WHEEL.exec(text)?.[1];
  const unbuilt = normalName(NO_BUILD.exec(text)?.[1] ?? '');
  if (wheelless) return normalName(wheelless);
  const isForTarget = toBuild.includes(unbuilt) || text.includes('not compatible with the target');
  return isForTarget ? unbuilt : undefined;
}

// Electron itself needs glibc 2.28, so wheels for an older one would serve nobody.
const uvPlatform: typeof tripleOf = (machine) =>
  tripleOf(machine).replace('unknown-linux-gnu', 'manylinux_2_28');
