import fs from 'node:fs';
import path from 'node:path';
import { messageOf } from '../../../system/failure.js';
import { namesIn } from '../../../system/files.js';
import type { TaskContext } from '../../../system/task-context.js';
import { entriesOf, linkTree } from '../../../system/file-tree.js';
import { runTool } from '../../tools.js';

export const REPOSITORY = 'flatpak-repo';

/** A delta leads from each of this many last exports, and from as many last versions. */
const KEPT = 3;
/** Their files are large, and never change once they are written. */
const LINKED = ['objects', 'deltas'];
/** Made anew. Flatpak would keep an unchanged catalogue as it is, with an earlier key or none. */
const RENEWED = ['screenshots', 'refs/heads/appstream', 'refs/heads/appstream2'];

/**
 * Starts `repository` as a copy of the earlier export's, which must stay whole should this one fail.
 * Says whether it did: a repository that holds none of `ids` is another app's, and is not taken over.
 */
export function continueRepository(earlier: string, repository: string, ids: string[]): boolean {
  if (!namesIn(path.join(earlier, 'refs/heads/app')).some((id) => ids.includes(id))) return false;
  // An export for two processors comes here twice.
  if (fs.existsSync(repository)) return true;
  const filter = (file: string) => ![...LINKED, ...RENEWED].includes(path.relative(earlier, file));
  fs.cpSync(earlier, repository, { recursive: true, dereference: true, filter });
  for (const name of namesIn(earlier).filter((each) => LINKED.includes(each))) {
    linkTree(path.join(earlier, name), path.join(repository, name));
  }
  return true;
}

/** Writes the catalogue, the deltas and the summary, and drops the versions that no delta needs. */
export async function updateRepository(
  repository: string,
  { title, signing }: { title: string; signing: string[] },
  context: TaskContext,
): Promise<void> {
  const update = (...args: string[]) =>
    runTool('flatpak', ['build-update-repo', ...args, repository], context);
  // This makes a delta from nothing and one from the export before, and deletes the older ones.
  await update(`--title=${title}`, '--generate-static-deltas', ...signing);
  let depth = KEPT;
  for (const ref of appRefs(repository)) {
    const [newest, ...earlier] = await historyOf(repository, ref, context);
    for (const from of deltaSources(earlier).slice(1)) {
      depth = Math.max(depth, earlier.indexOf(from) + 1);
      // Flatpak starts itself with these two options for each delta, but does not document them.
      await update(
        `--generate-static-delta-from=${from.id}`,
        `--generate-static-delta-to=${newest!.id}`,
      ).catch((error: unknown) => {
        context.signal.throwIfAborted();
        context.log.warn(`Users of ${from.subject} get no delta: ${messageOf(error)}`);
      });
    }
  }
  await update('--no-update-appstream', '--prune', `--prune-depth=${depth}`, ...signing);
}

interface Commit {
  id: string;
  /** The app's name and version. */
  subject: string;
}

/** Trial exports must not push out the version that users have, so versions count apart from them. */
function deltaSources(earlier: Commit[]): Commit[] {
  const lastOfEachVersion = earlier.filter(
    (commit) => commit === earlier.find(({ subject }) => subject === commit.subject),
  );
  return [...new Set([...earlier.slice(0, KEPT), ...lastOfEachVersion.slice(0, KEPT)])];
}

const appRefs = (repository: string) =>
  [...entriesOf(path.join(repository, 'refs/heads/app'), 'app/')]
    .filter(({ stats }) => stats.isFile())
    .map(({ relative }) => relative);

/** Newest first. */
async function historyOf(repository: string, ref: string, context: TaskContext): Promise<Commit[]> {
  const log = await runTool('flatpak', ['repo', `--commits=${ref}`, repository], context, {
    env: { LC_ALL: 'C.UTF-8' },
  });
  const commits = log.matchAll(/^Commit: +([\da-f]{64})\n.*\s+(.*)/gm);
  return [...commits].map(([, id = '', subject = '']) => ({ id, subject }));
}
