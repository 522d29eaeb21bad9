import path from 'node:path';
import { strategyOf } from '../../backends/strategies.js';
import { quote } from '../../config/problem.js';
import { CONFIG_NAMES } from '../../config/read-config.js';
import { languageTag, starterTranslation, translationFileName } from '../../config/translations.js';
import { loadProject } from '../../project/load-project.js';
import { repositoryOf } from '../../project/repository.js';
import { namesIn } from '../../system/files.js';
import { commandContext } from '../command-context.js';
import { installation } from '../installation.js';
import { writeNew } from '../write-new.js';
import { ownSource } from './own-source.js';
import { starterConfig } from './starter-config.js';
import { workflowFor } from './workflow.js';

/** Gives the new files. With `workflow` or `messages`, a config that is already there is kept and is no error. */
export async function initProject(
  dir: string,
  { workflow, messages }: { workflow?: boolean; messages?: string },
  say: (line: string) => void,
): Promise<string[]> {
  const written: string[] = [];
  const write = (file: string, text: string) => {
    writeNew(file, text);
    written.push(file);
    say(`Wrote ${file}`);
  };
  const language = languageTag(messages ?? '');
  if (messages !== undefined && !language) {
    throw new Error(
      `--messages takes a language's tag, such as de or pt-BR, not ${quote(messages)}.`,
    );
  }
  const root = path.resolve(dir);
  const existing = CONFIG_NAMES.find((name) => namesIn(root).includes(name));
  const configFile = path.join(root, existing ?? CONFIG_NAMES[0]);
  if (existing && (workflow || language)) {
    say(`Kept ${configFile}`);
  } else {
    write(configFile, starterConfig(root));
  }
  if (language) {
    const file = path.join(root, translationFileName(language));
    write(file, starterTranslation(language));
  }
  const { config, apps, problems, manifest } = await loadProject(root, { purpose: 'check' });
  if (workflow) {
    // GitHub reads workflows only at the top of a repository.
    const repository = repositoryOf(root) ?? root;
    const file = path.join(
      repository,
      '.github',
      'workflows',
      `desktop-${config.app.slug.replaceAll(/[^a-z\d-]/g, '')}.yml`,
    );
    const folder = path.relative(repository, root).split(path.sep).join('/') || '.';
    const languages = apps.map((app) => app.language);
    const needsEngine = apps.some((app) => strategyOf(app).needs.installed === 'engine');
    const source = await ownSource(installation.root, commandContext({}));
    write(file, workflowFor({ folder, languages, needsEngine, source }));
    say(
      source
        ? `It installs shinydesk from ${source}`
        : 'Where this shinydesk came from cannot be told. In the settings of your GitHub repository, set the Actions variable SHINYDESK_SOURCE to its git URL, or to the address of its tarball.',
    );
  }
  const fault = problems.find(({ severity }) => severity === 'error')?.message;
  say(manifest ? 'Next: "shinydesk run" on this folder opens the app.' : `Next: ${fault}`);
  return written;
}
