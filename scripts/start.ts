import { spawnSync } from 'node:child_process';
import { hasDisplay } from '../src/cli/display.js';
import { installDebianPackages, readPackageList } from './debian-packages.js';
import { buildProject, runNode } from './project.js';

const EXAMPLE = 'examples/suite';

const succeeds = (command: string, ...args: string[]) => spawnSync(command, args).status === 0;

if (process.platform === 'linux') {
  const wanted = readPackageList('scripts/electron-libraries.txt');
  if (!hasDisplay()) wanted.push('xvfb');
  // Shiny itself goes into a private library or environment, when the app first opens.
  if (!succeeds('Rscript', '--version')) wanted.push('r-cran-shiny');
  if (!succeeds('python3', '-c', 'import venv, ensurepip')) wanted.push('python3-venv');
  if (!installDebianPackages(wanted)) console.error('Going on without them.\n');
}

buildProject();
process.on('SIGINT', () => {});
if (hasDisplay()) {
  runNode('bin/shinydesk.js', 'run', EXAMPLE, ...process.argv.slice(2));
} else {
  console.log(`There is no display, so ${EXAMPLE} is verified on a virtual one.`);
  runNode('bin/shinydesk.js', 'verify', EXAMPLE, '--screenshot', 'screenshots/example.png');
}
