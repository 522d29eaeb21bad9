import { execFile } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { promisify } from 'node:util';
import { messageOf } from '../../src/system/failure.js';
import { npmCommand } from '../../src/system/npm.js';
import { askPip } from '../ask-pip.js';
import { root, version } from '../project.js';
import { copySource, writeCommandLine, writeExamples } from './carried-files.js';
import { PINNED_NODE } from './node-wheel.js';

export type Release = Record<'npm' | 'python' | 'r', string>;

/** Packs a built checkout. `out` is replaced once all three files are made. It needs R and pip. */
export async function writeRelease(out: string): Promise<Release> {
  const work = fs.mkdtempSync(path.join(os.tmpdir(), 'shinydesk-release-'));
  try {
    const pack = [...npmCommand(process.env), 'pack', '--ignore-scripts', '--silent', root];
    const npm = await fileMadeBy(pack, work);
    const carried = path.join(work, 'carried');
    const id = await writeCommandLine(npm, path.join(carried, 'command-line'));
    writeExamples(path.join(carried, 'examples'));
    const pip = askPip();
    if (!pip) throw new Error('A release needs a Python with pip on PATH.');
    const [python, r] = await Promise.all([
      buildWheel(work, carried, pip.python),
      buildRPackage(work, carried, { Id: id, Index: pip.index }),
    ]);
    fs.rmSync(out, { recursive: true, force: true });
    const publish = (file: string) => {
      const target = path.join(out, path.basename(file));
      fs.cpSync(file, target);
      return target;
    };
    return { npm: publish(npm), python: publish(python), r: publish(r) };
  } finally {
    fs.rmSync(work, { recursive: true, force: true });
  }
}

function buildWheel(work: string, carried: string, python: string): Promise<string> {
  const source = path.join(work, 'python');
  copySource('python', source);
  fs.cpSync(carried, path.join(source, 'shinydesk'), { recursive: true });
  stampVersion(path.join(source, 'shinydesk', '__init__.py'), /(?<=^__version__ = ")[^"]+/m);
  return fileMadeBy([python, '-m', 'pip', 'wheel', '--quiet', '--no-deps', source], work);
}

function buildRPackage(work: string, carried: string, facts: object): Promise<string> {
  const source = path.join(work, 'r');
  copySource('r', source);
  fs.cpSync(carried, path.join(source, 'inst'), { recursive: true });
  stampVersion(path.join(source, 'DESCRIPTION'), /(?<=^Version: ).+/m);
  const fields = Object.entries({ ...facts, Node: PINNED_NODE.version, ...PINNED_NODE.sha256 });
  fs.writeFileSync(
    path.join(source, 'inst', 'command-line', 'release.dcf'),
    fields.map(([name, value]) => `${name}: ${value}\n`).join(''),
  );
  return fileMadeBy(['R', 'CMD', 'build', '--no-manual', '--no-resave-data', source], work);
}

const stampVersion = (file: string, place: RegExp) =>
  fs.writeFileSync(file, fs.readFileSync(file, 'utf8').replace(place, version));

/** Runs a command in a new folder, and gives the one file that it leaves there. */
async function fileMadeBy([command, ...args]: string[], work: string): Promise<string> {
  const cwd = fs.mkdtempSync(path.join(work, 'made-'));
  await promisify(execFile)(command!, args, { cwd }).catch((error: { stdout?: string }) => {
    throw new Error(
      `The release needs ${command}, which failed: ${messageOf(error)}${error.stdout}`,
    );
  });
  return path.join(cwd, fs.readdirSync(cwd)[0]!);
}
