import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import * as tar from 'tar';
import type { Language } from '../../src/shared/states.js';
import { hashFile } from '../../src/system/files.js';
import { removeFolder } from '../support/files.js';
import { rigPart } from '../support/rig.js';
import { serveDownloads } from './download-server.js';

export interface PortableRuntime {
  file: string;
  version: string;
  sha256: string;
}

/**
 * This machine's R or Python as a relocatable archive for Linux, laid out as Posit's and Astral's
 * are. Like those, it holds no Shiny. It still takes its C libraries from the machine.
 */
export async function portableRuntime(language: Language): Promise<PortableRuntime> {
  const folder = await rigPart(`portable-${language}-1`, async (target) => {
    const tree = path.join(target, 'tree');
    const { version, top, name } = language === 'r' ? copyR(tree) : copyPython(tree);
    const file = path.join(target, name);
    tar.create({ cwd: tree, file, gzip: { level: 1 }, sync: true }, [top]);
    removeFolder(tree);
    const about = { name, version, sha256: await hashFile(file) };
    fs.writeFileSync(path.join(target, 'about.json'), JSON.stringify(about));
  });
  const about = JSON.parse(fs.readFileSync(path.join(folder, 'about.json'), 'utf8'));
  return { file: path.join(folder, about.name), version: about.version, sha256: about.sha256 };
}

/** That archive on loopback. `download` is the value for `dependencies.<language>.download`. */
export async function servePortable(language: Language) {
  const runtime = await portableRuntime(language);
  const name = path.basename(runtime.file);
  const server = await serveDownloads({ [name]: fs.readFileSync(runtime.file) });
  const download = { url: `${server.url}/${name}`, sha256: runtime.sha256 };
  return { ...server, version: runtime.version, download };
}

function copyR(tree: string) {
  const ask = `writeLines(c(format(getRversion()), vapply(c("home", "share", "include", "doc"), R.home, "")))`;
  const [version = '', from = '', ...parts] = linesOf('Rscript', ['--vanilla', '-e', ask]);
  const home = path.join(tree, version, 'lib', 'R');
  copyTree(from, home, /^(site-library|share|include|doc|etc\/R(environ|profile)\.site)$/);
  for (const [i, name] of ['share', 'include', 'doc'].entries()) {
    copyTree(parts[i]!, path.join(home, name));
  }

  const ownHome = '"$(cd -P "$(dirname "$(readlink -f "$0")")/.." && pwd)"';
  edit(path.join(home, 'bin', 'R'), (text) =>
    text
      .replace(/^R_HOME_DIR=.*?^fi$/ms, () => `R_HOME_DIR=${ownHome}`)
      .replaceAll(
        /^R_(SHARE|INCLUDE|DOC)_DIR=.*$/gm,
        (_, part: string) => `R_${part}_DIR="$R_HOME/${part.toLowerCase()}"`,
      ),
  );
  edit(path.join(home, 'etc', 'Renviron'), (text) => text.replace(/^R_LIBS_SITE=.*$/m, ''));
  const rscript = path.join(home, 'bin', 'Rscript');
  fs.renameSync(rscript, `${rscript}.bin`);
  const wrapper = `#!/bin/sh\nexport RHOME=${ownHome}\nexec "$RHOME/bin/Rscript.bin" "$@"\n`;
  fs.writeFileSync(rscript, wrapper, { mode: 0o755 });

  fs.mkdirSync(path.join(tree, version, 'bin'));
  for (const name of ['R', 'Rscript']) {
    fs.symlinkSync(`../lib/R/bin/${name}`, path.join(tree, version, 'bin', name));
  }
  return { version, top: version, name: `R-${version}-manylinux_2_34.tar.gz` };
}

function copyPython(tree: string) {
  const ask = `import os, platform, sys; print(platform.python_version(), os.path.realpath(sys.executable), os.path.dirname(os.__file__), sep="\\n")`;
  const [version = '', program = '', stdlib = ''] = linesOf('python3', ['-I', '-c', ask]);
  const name = path.basename(stdlib);
  const root = path.join(tree, 'python');
  const leftOut =
    /^((site|dist)-packages|test|idlelib|config-.*|sitecustomize\.py|EXTERNALLY-MANAGED)$|__pycache__$/;
  copyTree(stdlib, path.join(root, 'lib', name), leftOut);
  fs.mkdirSync(path.join(root, 'bin'));
  fs.copyFileSync(program, path.join(root, 'bin', name));
  for (const link of ['python', 'python3']) fs.symlinkSync(name, path.join(root, 'bin', link));

  // The real archives come with pip. Debian's Python hands it out to environments only.
  const donor = path.join(tree, 'donor');
  execFileSync('python3', ['-m', 'venv', donor]);
  const where = ['-IB', '-c', 'import site; print(site.getsitepackages()[0])'];
  const [sitePackages = ''] = linesOf(path.join(root, 'bin', name), where);
  if (!sitePackages.startsWith(fs.realpathSync(root)))
    throw new Error('This Python cannot be moved.');
  copyTree(path.join(donor, 'lib', name, 'site-packages'), sitePackages, /^(?!pip)|__pycache__$/);
  return { version, top: 'python', name: `cpython-${version}-install_only.tar.gz` };
}

const linesOf = (program: string, args: string[]) =>
  execFileSync(program, args, { encoding: 'utf8' }).trim().split('\n');

/** Follows links: a distribution spreads a runtime over /etc and /usr/share. */
function copyTree(from: string, to: string, leftOut?: RegExp): void {
  const filter = (source: string) =>
    source === from || (fs.existsSync(source) && !leftOut?.test(path.relative(from, source)));
  fs.cpSync(from, to, { recursive: true, dereference: true, filter });
}

const edit = (file: string, change: (text: string) => string) =>
  fs.writeFileSync(file, change(fs.readFileSync(file, 'utf8')));
