import fs from 'node:fs';
import path from 'node:path';
import { cachedFolder } from '../../system/cache.js';
import { attempt } from '../../system/failure.js';
import { digestOf, namesIn } from '../../system/files.js';
import type { TaskContext } from '../../system/task-context.js';

const IN_FRAMEWORK = /^(.*\/R\.framework)\/Versions\/([^/]+)\/Resources\/bin\/Rscript$/;
const OWN_HOME = '"$(cd "$(dirname "$0")/.." && pwd)"';

/**
 * The Rscript that starts this very R. On a Mac, each of CRAN's versions starts whichever is the
 * framework's current one. An older one therefore gets a home in the cache, made of links to its
 * files and of start scripts that stay there.
 */
export async function ownRscript(executable: string, context: TaskContext): Promise<string> {
  const [, framework, version] = IN_FRAMEWORK.exec(executable) ?? [];
  if (!framework) return executable;
  const home = path.dirname(path.dirname(executable));
  const script = attempt(() => fs.readFileSync(path.join(home, 'bin', 'R'), 'utf8')) ?? '';
  const current = attempt(() => fs.realpathSync(path.join(framework, 'Resources')));
  const leadsToCurrent = /^R_HOME_DIR=.*R\.framework\/Resources/m.test(script);
  if (!leadsToCurrent || current === fs.realpathSync(home)) return executable;

  const name = `r-${version}-${digestOf(home, script).slice(0, 8)}`;
  const entry = { path: path.join(context.folders.cache, 'tools', name), label: 'R' };
  const folder = await cachedFolder(entry, context, async (fresh) => {
    const bin = path.join(fresh, 'bin');
    await fs.promises.mkdir(bin, { recursive: true });
    linkAll(home, fresh, ['bin']);
    linkAll(path.join(home, 'bin'), bin, ['R', 'Rscript', 'Rscript.bin']);
    fs.symlinkSync(executable, path.join(bin, 'Rscript.bin'));
    const rscript = `#!/bin/sh\nexport RHOME=${OWN_HOME}\nexec "$RHOME/bin/Rscript.bin" "$@"\n`;
    fs.writeFileSync(path.join(bin, 'Rscript'), rscript, { mode: 0o755 });
    fs.writeFileSync(path.join(bin, 'R'), stayingHome(script), { mode: 0o755 });
  });
  return path.join(folder, 'bin', 'Rscript');
}

function linkAll(from: string, to: string, except: string[]): void {
  for (const name of namesIn(from)) {
    if (!except.includes(name)) fs.symlinkSync(path.join(from, name), path.join(to, name));
  }
}

// A package that is compiled there is linked to the current R's library, and must get this one's.
const stayingHome = (script: string) =>
  script
    .replace(
      /^R_HOME_DIR=.*$/m,
      () => `R_HOME_DIR=${OWN_HOME}\nexport DYLD_LIBRARY_PATH="$R_HOME_DIR/lib"`,
    )
    .replaceAll(
      /^R_(SHARE|INCLUDE|DOC)_DIR=.*$/gm,
      (_, part: string) => `R_${part}_DIR="$R_HOME_DIR/${part.toLowerCase()}"`,
    );
