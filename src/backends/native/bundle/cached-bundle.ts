import path from 'node:path';
import type { Dependencies } from '../../../config/dependencies.js';
import { runtimeLabel } from '../../../interpreters/download/layout.js';
import { requirementIdentity, sourceIdentity } from '../../../packages/source-identity.js';
import { removeEntry } from '../../../system/cache-contents.js';
import { cachedFolder } from '../../../system/cache.js';
import { digestOf, namesIn, statOf } from '../../../system/files.js';
import type { TaskContext } from '../../../system/task-context.js';
import { usesOf } from './prune/app-uses.js';
import { rulesAsText } from './prune/rules.js';
import { stageBundle, type Bundle } from './stage.js';

// Raise it when a change to our code builds a different bundle from the same inputs.
const BUNDLE_FORMAT = 2;

/** The folder of this bundle in the cache, which is built if it is not there. */
export async function cachedBundle(bundle: Bundle, context: TaskContext): Promise<string> {
  const { language, source, dependencies, code, config, slug, root } = bundle;
  const { r, python } = config.dependencies;
  const pruning = config.dependencies[language].prune && [
    rulesAsText(language),
    usesOf(language, code),
  ];
  const settings = [language === 'r' ? r.repos : python.index_urls, pruning];
  const inputs = [BUNDLE_FORMAT, source.sha256, settings, dependencies, dependencies.map(stamps)];
  const section = path.join(context.folders.cache, 'bundles');
  const family = `${slug.slice(0, 24)}-${language}-${digest(root)}-`;
  const label = runtimeLabel(language, source.version);
  const entry = { path: path.join(section, family + digest(inputs)), label };
  return cachedFolder(entry, context, async (folder, locked) => {
    await stageBundle(bundle, folder, locked);
    await dropOlder(section, family);
  });
}

/** Each edit of a local package makes a bundle. The last one stays, as a window may be using it. */
async function dropOlder(section: string, family: string): Promise<void> {
  const time = (folder: string) => statOf(folder)?.mtimeMs ?? 0;
  const earlier = namesIn(section)
    .filter((name) => name.startsWith(family) && !name.includes('.'))
    .map((name) => path.join(section, name))
    .sort((a, b) => time(b) - time(a));
  for (const folder of earlier.slice(1)) await removeEntry(folder).catch(() => {});
}

/** What changes when the author edits a package of their own. */
function stamps(list: Dependencies): unknown[] {
  return list.language === 'r'
    ? list.packages.map(({ source }) => source && sourceIdentity(source))
    : list.packages.map((one) => requirementIdentity(one, ''));
}

const digest = (value: unknown) => digestOf(JSON.stringify(value)).slice(0, 10);
