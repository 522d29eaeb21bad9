import fs from 'node:fs';
import path from 'node:path';
import { bundleLayout } from '../../interpreters/download/layout.js';
import type { Bundle } from './unmet-needs.js';

const IN_FRAMEWORK = /^\/Library\/Frameworks\/R\.framework\/.*\/lib\/([^/]+)$/;

/**
 * Has CRAN's packages for macOS name the bundled R's libraries, since Gatekeeper may block an app
 * whose code names a library outside it. This voids their signatures, which packing then renews.
 */
export function repointAtBundledR(dir: string, { code }: Bundle): void {
  const libraries = path.join(bundleLayout(dir).runtime, 'lib');
  for (const { file, needs } of code) {
    for (const need of needs) {
      const name = IN_FRAMEWORK.exec(need)?.[1];
      if (!name || !fs.existsSync(path.join(libraries, name))) continue;
      // R's program is bin/exec/R. The new name is the shorter, so nothing else in the file moves.
      const [from, to] = [Buffer.from(`${need}\0`), `@executable_path/../../lib/${name}`];
      const bytes = fs.readFileSync(file);
      for (let at; (at = bytes.indexOf(from)) !== -1;)
        bytes.fill(0, at, at + from.length).write(to, at);
      fs.writeFileSync(file, bytes);
    }
  }
}
