import { stringify } from 'yaml';
import type { Manifest } from '../../src/config/manifest.js';
import { loadProject } from '../../src/project/load-project.js';
import type { Files } from '../support/files.js';
import { tempFolder } from '../support/unit.js';

type Sections = { app?: object; build?: object } & Record<string, unknown>;

/** For unit tests: the manifest of a small R app with this config, by the system strategy. */
export async function manifestWith(config: Sections = {}, files: Files = {}): Promise<Manifest> {
  const app = { slug: 'demo', name: 'Demo', ...config.app };
  const build = { runtime_strategy: 'system', ...config.build };
  const dir = tempFolder({
    'app.R': 'library(shiny)',
    'shinydesk.yml': stringify({ ...config, app, build }),
    ...files,
  });
  const { manifest, problems } = await loadProject(dir, { purpose: 'export' });
  if (!manifest) throw new Error(JSON.stringify(problems));
  return manifest;
}
