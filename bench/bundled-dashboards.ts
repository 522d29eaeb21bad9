import getPort from 'get-port';
import { portableRuntime } from '../e2e/runtimes/portable.js';
import { builtRepositoryFiles, serveFiles } from '../e2e/runtimes/r-repository.js';
import type { Files } from '../e2e/support/files.js';
import type { Language } from '../src/shared/states.js';
import { DASHBOARDS } from './dashboards.js';

const R_PACKAGES = ['shiny', 'bslib', 'dplyr', 'ggplot2', 'DT'];

/** Hands `use` a dashboard that bundles the tests' runtime, while its packages are served. */
export async function withBundledDashboard<T>(
  language: Language,
  settings: object,
  use: (files: Files) => Promise<T>,
): Promise<T> {
  const { file: url, sha256 } = await portableRuntime(language);
  const repository =
    language === 'r'
      ? await serveFiles(await builtRepositoryFiles('r-dashboard-repository-1', R_PACKAGES))
      : undefined;
  const own = { download: { url, sha256 }, repos: repository && [repository.url], ...settings };
  // Were the usual port taken, only a first launch would have to start twice.
  const server = { port: await getPort({ host: '127.0.0.1' }) };
  const config = JSON.stringify({ server, dependencies: { [language]: own } });
  try {
    return await use({ ...DASHBOARDS[language], 'shinydesk.yml': config });
  } finally {
    await repository?.close();
  }
}
