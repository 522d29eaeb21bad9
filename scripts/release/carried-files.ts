// What a release adds to both r/ and python/: the command line, and the examples.
import fs from 'node:fs';
import path from 'node:path';
import { build } from 'esbuild';
import { parse, stringify } from 'yaml';
import { commandContext } from '../../src/cli/command-context.js';
import { ownSource } from '../../src/cli/init/own-source.js';
import { digestOf } from '../../src/system/files.js';
import { root, version } from '../project.js';

/** Leaves out what running the code in a checkout has put beside it. */
export const copySource = (from: string, to: string): void =>
  fs.cpSync(path.join(root, from), to, {
    recursive: true,
    filter: (file) => !/^(\.|__pycache__$)/.test(path.basename(file)),
  });

/** Gives the id under which the launcher will install this command line. */
export async function writeCommandLine(tarball: string, folder: string): Promise<string> {
  const lock = path.join(root, 'package-lock.json');
  const contents = [tarball, lock].map((file) => fs.readFileSync(file, 'base64'));
  const id = `${version}-${digestOf(contents.join()).slice(0, 8)}`;
  const source = (await ownSource(root, commandContext())) ?? '';
  await build({
    absWorkingDir: root,
    entryPoints: ['src/cli/front/start.ts'],
    outfile: path.join(folder, 'start.mjs'),
    bundle: true,
    platform: 'node',
    format: 'esm',
    target: 'node20',
    define: { RELEASE_ID: JSON.stringify(id), RELEASE_SOURCE: JSON.stringify(source) },
    // The launcher fetches nothing itself.
    external: ['undici'],
    // For the CommonJS packages in the bundle.
    banner: { js: "const require = (await import('node:module')).createRequire(import.meta.url);" },
    logLevel: 'error',
  });
  fs.copyFileSync(tarball, path.join(folder, 'shinydesk.tgz'));
  fs.copyFileSync(lock, path.join(folder, 'package-lock.json'));
  return id;
}

const EXAMPLE_NAMES: Record<string, string> = { 'r-shiny': 'r', 'py-shiny': 'python' };

/** The example suite, and each of its apps alone, named after its language. */
export function writeExamples(folder: string): void {
  const suite = path.join(folder, 'suite');
  copySource('examples/suite', suite);
  const config = fs.readFileSync(path.join(suite, '_shinyelectron.yml'), 'utf8');
  const { apps, ...shared } = parse(config) as {
    apps: { id: string; name: string; description: string; path: string; type: string }[];
  };
  for (const { id, name, description, path: place, type } of apps) {
    const alone = path.join(folder, EXAMPLE_NAMES[type]!);
    fs.cpSync(path.join(suite, place), alone, { recursive: true });
    const own = { ...shared, app: { name, slug: id, description } };
    fs.writeFileSync(path.join(alone, 'shinydesk.yml'), stringify(own));
  }
}
