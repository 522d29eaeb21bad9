import { installDebianPackages, readPackageList } from './debian-packages.js';
import { buildProject } from './project.js';
import { filesOfSide, type Side } from './test-sides.js';

/** Installs what a side needs of the system, and builds. Ends this process if it cannot. */
export function setUpTests(side: Side): void {
  if (side === 'system' && (process.platform !== 'linux' || process.getuid?.() !== 0)) {
    console.error('These tests install packages and run containers. Run them as root, on Linux.');
    process.exit(1);
  }
  installPackagesOf(side);
  buildProject();
}

export function installPackagesOf(side: Side): void {
  const lists = ['scripts/electron-libraries.txt', ...filesOfSide(side, 'debian-packages.txt')];
  if (!installDebianPackages(lists.flatMap(readPackageList))) process.exit(1);
}
