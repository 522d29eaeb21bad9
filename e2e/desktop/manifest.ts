import type { Manifest } from '../../src/config/manifest.js';
import { loadProject } from '../../src/project/load-project.js';
import type { Files } from '../support/files.js';
import { tempFolder } from '../support/unit.js';

/** The manifest of a tiny app with this config, for unit tests. A suite's apps can use `app`. */
export async function manifestOf(config: object = {}, files: Files = {}): Promise<Manifest> {
  const entry = 'apps' in config ? 'app/app.py' : 'app.py';
  const yaml = JSON.stringify({ app: { name: 'Demo' }, ...config });
  const dir = tempFolder({ [entry]: 'app = None', '_shinyelectron.yml': yaml, ...files });
  const { manifest, problems } = await loadProject(dir, { purpose: 'run' });
  if (!manifest) throw new Error(JSON.stringify(problems));
  return manifest;
}
