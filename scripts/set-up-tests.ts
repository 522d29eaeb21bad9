import fs from 'node:fs';
import path from 'node:path';
import { installDebianPackages, readPackageList } from './debian-packages.js';
import { buildProject, root } from './project.js';

/** Installs what the tests, the soak and the benchmarks need of the system, and builds. */
export function setUpTests(): void {
  const lists = fs
    .readdirSync(path.join(root, 'e2e'))
    .map((area) => `e2e/${area}/debian-packages.txt`)
    .filter((file) => fs.existsSync(path.join(root, file)));
  const wanted = ['scripts/electron-libraries.txt', ...lists].flatMap(readPackageList);
  if (!installDebianPackages(wanted)) process.exit(1);
  buildProject();
}
