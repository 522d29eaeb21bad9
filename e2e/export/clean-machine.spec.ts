import fs from 'node:fs';
import path from 'node:path';
import { portableRuntime } from '../runtimes/portable.js';
import { serveRRepository } from '../runtimes/r-repository.js';
import { rApp } from '../support/apps.js';
import { enterRoot } from '../support/debian-root.js';
import { expect, linuxOnly, test } from '../support/fixtures.js';
import { root } from '../support/paths.js';
import { bareDesktop } from './bare-desktop.js';
import { exportFolder } from './exporting.js';

linuxOnly();
test.setTimeout(900_000);

// PROJ, which GDAL rests on, needs many other libraries and a database of its own.
const NAMES_A_PROJECTION = {
  name: 'places',
  code: 'projection <- function() .Call("projection", PACKAGE = "places")',
  files: {
    NAMESPACE: 'useDynLib(places)\nexport(projection)\n',
    'src/Makevars': 'PKG_LIBS = -lproj\n',
    'src/projection.c': `#include <proj.h>
#include <Rinternals.h>
SEXP projection(void) { return mkString(proj_get_name(proj_create(NULL, "EPSG:4326"))); }
`,
  },
};

test('a bundled R app starts where there is neither R nor the library of its package', async ({
  desk,
}) => {
  const repository = await serveRRepository([NAMES_A_PROJECTION], { shiny: true });
  const { file: url, sha256 } = await portableRuntime('r');
  const dir = desk.writeApp(
    rApp({
      setup: `stopifnot(!file.exists("/usr/share/proj"), !dir.exists("/usr/lib/R"))
      stopifnot(places::projection() == "WGS 84")`,
      ui: 'plotOutput("plot")',
      server: 'output$plot <- renderPlot(plot(1:3))',
      config: JSON.stringify({
        build: { runtime_strategy: 'bundled' },
        dependencies: { r: { download: { url, sha256 }, repos: [repository.url] } },
      }),
    }),
  );
  const exported = await exportFolder(desk, dir, path.join(desk.folder, 'out'), ['dir']);
  await repository.close();
  expect(exported.stderr).toMatch(/Brought along from this system: lib[^]*glibc 2\.\d+ or later/);
  expect(exported.stderr).not.toContain('is neither in the bundle');
  const notices = fs.readFileSync(path.join(desk.folder, 'out/THIRD-PARTY-NOTICES.txt'), 'utf8');
  expect(notices).toMatch(/shiny [\d.]+, an R package \(GPL[^]*licences\/libproj\d+\/copyright/);

  const node = '/opt/node';
  const inRoot = [...enterRoot(await bareDesktop(), [root]), '--ro-bind', process.execPath, node];
  const verify = [node, path.join(root, 'bin/shinydesk.js'), 'verify', exported.pathOf('dir')];
  const env = { PATH: '/usr/bin:/bin', LANG: 'C.UTF-8' };
  const { code, stdout, stderr } = await desk.start('bwrap', [...inRoot, ...verify], env).finished;
  expect(code, stdout + stderr).toBe(0);
});
