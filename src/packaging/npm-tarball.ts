import fs from 'node:fs';
import path from 'node:path';
import { integrityOf } from '../system/files.js';
import { npmCommand } from '../system/npm.js';
import type { TaskContext } from '../system/task-context.js';
import { runTool } from './tools.js';

/** Fetches a package from the user's npm registry into a new folder in `work`, and checks it. */
export async function fetchNpmTarball(
  { name, sha512, advice }: { name: string; sha512: string; advice: string },
  work: string,
  context: TaskContext,
): Promise<string> {
  const cwd = fs.mkdtempSync(path.join(work, 'npm-'));
  const args = ['pack', '--ignore-scripts', '--loglevel=error', '--pack-destination=.', name];
  context.report({ detail: `Fetching ${name}` });
  const [npm, ...script] = npmCommand(context.env);
  await runTool(npm, [...script, ...args], context, {
    cwd,
    title: `npm could not fetch ${name}.`,
    advice,
  });
  const tarball = path.join(cwd, fs.readdirSync(cwd)[0]!);
  if ((await integrityOf(tarball)) === sha512) return tarball;
  throw new Error(`The npm package ${name} has a wrong checksum. Check which registry npm uses.`);
}
