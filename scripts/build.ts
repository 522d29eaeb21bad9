import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { build, type BuildOptions, type Plugin } from 'esbuild';
import { nativePart } from '../src/system/windows/api.js';
import { askPip } from './ask-pip.js';
import { buildCarriedPackages } from './carried-packages.js';
import { nodeBinary, root } from './project.js';
import { shellNotices } from './shell-notices.js';

const dist = path.join(root, 'dist');
const shell = path.join(dist, 'shell');

// Needed on each launch. Every other package gets a file of its own, read only when used.
// An ES module whose default export we use belongs here too: a separate file would lose that.
const INLINED = new Set(['get-port', 'write-file-atomic']);

/** pip's default index, for users who have no Python to ask. */
function defaultIndex(): string {
  const pip = askPip();
  if (pip) return pip.index;
  console.warn('No Python with pip is here, so this build can get pandoc only where there is one.');
  return '';
}

const define = { BUILT_DEFAULT_INDEX: JSON.stringify(defaultIndex()) };

const forElectron: BuildOptions = {
  define,
  absWorkingDir: root,
  bundle: true,
  platform: 'node',
  format: 'cjs',
  target: 'node20',
  minifyWhitespace: true,
  minifySyntax: true,
  supported: { 'dynamic-import': false },
  external: ['electron', 'original-fs', '*.node'],
  outExtension: { '.js': '.cjs' },
  logLevel: 'error',
};

/** The sources in a folder of src/ that match, as esbuild entry points. */
const sources = (folder: string, pattern: RegExp) =>
  fs
    .readdirSync(path.join(root, 'src', folder))
    .filter((name) => pattern.test(name) && !name.endsWith('.test.ts'))
    .map((name) => `src/${folder}/${name}`);

async function buildMain(): Promise<void> {
  const vendored: Record<string, string> = {};
  const vendor: Plugin = {
    name: 'vendor',
    setup(plugin) {
      plugin.onResolve({ filter: /^[@a-z][^:]*$/ }, ({ path: name, importer, kind }) => {
        const isOurs = kind !== 'entry-point' && !importer.includes('node_modules');
        if (!isOurs || INLINED.has(name) || name === 'electron' || name === 'original-fs') return;
        const file = name.replaceAll(/[@/]/g, '_');
        vendored[file] = name;
        return { path: `./vendor/${file}.cjs`, external: true };
      });
    },
  };
  const own = await build({
    ...forElectron,
    metafile: true,
    entryPoints: { main: 'src/main/index.ts' },
    outdir: shell,
    plugins: [vendor],
  });
  const outdir = path.join(shell, 'vendor');
  const others = await build({ ...forElectron, metafile: true, entryPoints: vendored, outdir });
  fs.writeFileSync(path.join(shell, 'NOTICES.txt'), shellNotices([own.metafile, others.metafile]));
}

const buildPreloads = () =>
  build({
    ...forElectron,
    entryPoints: sources('preload', /\.ts$/),
    outdir: path.join(shell, 'preload'),
  });

// Each page is NAME.html, with NAME.ts and NAME.css beside it.
function buildPages() {
  const pages = sources('renderer', /\.html$/);
  const parts = pages
    .flatMap((page) => ['.ts', '.css'].map((extension) => page.replace('.html', extension)))
    .filter((file) => fs.existsSync(path.join(root, file)));
  return build({
    absWorkingDir: root,
    entryPoints: [...pages, ...parts],
    outdir: path.join(shell, 'renderer'),
    bundle: true,
    minify: true,
    target: 'chrome130',
    loader: { '.html': 'copy', '.svg': 'dataurl' },
    logLevel: 'error',
  });
}

const buildCommandLine = () =>
  build({
    absWorkingDir: root,
    entryPoints: sources('cli', /^(cli|api)\.ts$/),
    outdir: dist,
    bundle: true,
    splitting: true,
    define,
    platform: 'node',
    format: 'esm',
    target: 'node20',
    packages: 'external',
    logLevel: 'error',
  });

/** koffi's package holds a binary for every system. We need only Windows', and none of its scripts. */
function copyWindowsParts(): void {
  const koffi = path.join(root, 'node_modules', 'koffi');
  for (const arch of ['x64', 'arm64']) {
    const folder = nativePart(path.join(root, 'resources'), arch);
    fs.mkdirSync(folder, { recursive: true });
    for (const file of [`build/koffi/win32_${arch}/koffi.node`, 'LICENSE.txt']) {
      const [from, to] = [path.join(koffi, file), path.join(folder, path.basename(file))];
      // Windows locks the copy while a command runs.
      const isCurrent = fs.existsSync(to) && fs.readFileSync(to).equals(fs.readFileSync(from));
      if (!isCurrent) fs.copyFileSync(from, to);
    }
  }
}

copyWindowsParts();
fs.rmSync(dist, { recursive: true, force: true });
fs.mkdirSync(shell, { recursive: true });
buildCarriedPackages();
await Promise.all([buildMain(), buildPreloads(), buildPages(), buildCommandLine()]);
fs.writeFileSync(
  path.join(shell, 'package.json'),
  JSON.stringify({ name: 'shinydesk-shell', version: '0.0.0', main: 'main.cjs' }),
);
if (process.argv.includes('--types')) {
  execFileSync(process.execPath, [nodeBinary('typescript', 'tsc'), '-p', 'tsconfig.api.json'], {
    cwd: root,
    stdio: 'inherit',
  });
}
