// npm run release: writes the npm tarball, the Python wheel and the R package to release/.
import path from 'node:path';
import { buildProject, root } from './project.js';
import { writeRelease } from './release/write-release.js';

buildProject();
for (const file of Object.values(await writeRelease(path.join(root, 'release')))) console.log(file);
