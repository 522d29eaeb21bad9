import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import http from 'node:http';
import type { AddressInfo } from 'node:net';
import path from 'node:path';
import { gzipSync } from 'node:zlib';
import * as tar from 'tar';
import { makeTempFolder, removeFolder, writeFiles, type Files } from '../support/files.js';
import { rigPart } from '../support/rig.js';

export interface TinyPackage {
  name: string;
  version?: string;
  /** More of DESCRIPTION, such as `{ Imports: 'other (>= 2.0)' }`. */
  fields?: Record<string, string>;
  /** All of it is exported. The default is `hello()`, which gives "<name> <version>". */
  code?: string;
  files?: Files;
  /** Lies in `Archive/`, as a version that CRAN has replaced. */
  archived?: boolean;
}

/** The source folder of a tiny R package. */
export function rPackageFiles({ name, version = '1.0', fields, code, files }: TinyPackage): Files {
  const about = { Title: 'Tiny', Description: 'For tests.', License: 'MIT', Author: 'shinydesk' };
  const maintainer = { Maintainer: 'shinydesk <tests@example.org>' };
  return {
    DESCRIPTION: control({ Package: name, Version: version, ...about, ...maintainer, ...fields }),
    NAMESPACE: 'exportPattern("^[a-z]")\n',
    'R/code.R': `${code ?? `hello <- function() "${name} ${version}"`}\n`,
    ...files,
  };
}

/** A .tar.gz with these files in one top folder. */
export function tarball(top: string, files: Files): Buffer {
  const folder = makeTempFolder();
  try {
    writeFiles(path.join(folder, top), files);
    if (files.configure) fs.chmodSync(path.join(folder, top, 'configure'), 0o755);
    tar.create({ cwd: folder, file: path.join(folder, 'out.tgz'), gzip: true, sync: true }, [top]);
    return fs.readFileSync(path.join(folder, 'out.tgz'));
  } finally {
    removeFolder(folder);
  }
}

/** The files of a CRAN-like repository, by their path in it. */
export function rRepositoryFiles(packages: TinyPackage[], base: Files = {}): Files {
  const files = { ...base };
  const entries = [String(base['src/contrib/PACKAGES'] ?? '')];
  for (const tiny of packages) {
    const { name, version = '1.0', fields, archived } = tiny;
    const folder = archived ? `src/contrib/Archive/${name}` : 'src/contrib';
    files[`${folder}/${name}_${version}.tar.gz`] = tarball(name, rPackageFiles(tiny));
    if (!archived) entries.push(control({ Package: name, Version: version, ...fields }));
  }
  files['src/contrib/PACKAGES'] = entries.join('\n');
  files['src/contrib/PACKAGES.gz'] = gzipSync(entries.join('\n'));
  return files;
}

/** This machine's Shiny and all that it loads, as a repository of built packages. */
export const shinyRepositoryFiles = () => builtRepositoryFiles('r-shiny-repository-1', ['shiny']);

/** The same for any of this machine's packages, kept as a part of the rig. */
export async function builtRepositoryFiles(part: string, packages: string[]): Promise<Files> {
  const folder = await rigPart(part, (target) => {
    const list = `db <- installed.packages(); top <- commandArgs(TRUE); names <- c(top, unlist(tools::package_dependencies(top, db, c("Depends", "Imports"), recursive = TRUE))); writeLines(find.package(setdiff(names, rownames(installed.packages(priority = "base")))))`;
    const found = execFileSync('Rscript', ['-e', list, ...packages], { encoding: 'utf8' })
      .trim()
      .split(/\r?\n/);
    const entries = found.map((installed) => {
      const name = path.basename(installed);
      const description = fs.readFileSync(path.join(installed, 'DESCRIPTION'), 'utf8');
      const file = path.join(target, `${name}_${/^Version: *(\S+)/m.exec(description)![1]}.tar.gz`);
      // Debian links shared web assets into its packages.
      execFileSync('tar', ['-czhf', file, '--ignore-failed-read', '--hard-dereference', name], {
        cwd: path.dirname(installed),
        stdio: 'ignore',
      });
      return description.trim();
    });
    fs.writeFileSync(path.join(target, 'PACKAGES'), `${entries.join('\n\n')}\n`);
  });
  return Object.fromEntries(
    fs.readdirSync(folder).map((n) => [`src/contrib/${n}`, fs.readFileSync(path.join(folder, n))]),
  );
}

export interface FileServer {
  url: string;
  /** May be changed while it runs. */
  files: Files;
  /** The path of each request so far. */
  requests: string[];
  close(): Promise<void>;
  /** Comes back on the same port. */
  reopen(): Promise<void>;
}

/** Serves files on loopback. A path that ends in `/` gives its `index.html`. */
export async function serveFiles(files: Files): Promise<FileServer> {
  const requests: string[] = [];
  const server = http.createServer((request, response) => {
    requests.push(request.url!);
    const name = request.url!.slice(1).replace(/\/$/, '/index.html');
    const type = name.endsWith('.html') ? 'text/html' : 'application/octet-stream';
    response.writeHead(files[name] === undefined ? 404 : 200, { 'Content-Type': type });
    response.end(files[name]);
  });
  const listen = async (port: number) => {
    await once(server.listen(port, '127.0.0.1'), 'listening');
  };
  await listen(0);
  const { port } = server.address() as AddressInfo;
  return {
    url: `http://127.0.0.1:${port}`,
    files,
    requests,
    reopen: () => listen(port),
    close: () =>
      new Promise((resolve) => {
        server.close(() => resolve());
        server.closeAllConnections();
      }),
  };
}

/** A CRAN-like repository on loopback. With `shiny`, it has this machine's Shiny too. */
export async function serveRRepository(packages: TinyPackage[], { shiny = false } = {}) {
  return serveFiles(rRepositoryFiles(packages, shiny ? await shinyRepositoryFiles() : {}));
}

const control = (fields: Record<string, string>) =>
  Object.entries(fields)
    .map(([key, value]) => `${key}: ${value}\n`)
    .join('');
