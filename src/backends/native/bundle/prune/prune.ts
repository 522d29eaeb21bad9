import fs from 'node:fs';
import path from 'node:path';
import type { Dependencies } from '../../../../config/dependencies.js';
import type { Language } from '../../../../shared/states.js';
import { readWithoutDebugData } from '../../../../system/debug-data.js';
import { isFile, isFolder, namesIn } from '../../../../system/files.js';
import { move, removeTree } from '../../../../system/moving.js';
import { PRUNED_LANGUAGES, usesOf } from './app-uses.js';
import { LICENCE, PRUNE_RULES, SHARED_LIBRARY } from './rules.js';

export interface Prunable {
  language: Language;
  /** Of each app that runs on the bundle. */
  dependencies: Dependencies[];
  /** The text of those apps' code. */
  code: string[];
}

export type Pruning = ReturnType<typeof planPruning>;

/** Finds what nothing loads in a bundle. Until `finish`, what `apply` took out can be put back. */
export function planPruning({ language, dependencies, code }: Prunable, dir: string) {
  const survey = PRUNED_LANGUAGES[language].survey(dir, usesOf(language, code), dependencies);
  const rules = Object.values(PRUNE_RULES[language]).filter(
    ({ unless }) => !unless || !survey.activities.has(unless),
  );
  const unneeded = new Set<string>();
  for (const one of survey.files) {
    const { file, area, inner } = one;
    const isRuledOut = rules.some(
      (rule) => rule[area]?.test(inner) && (rule.confirm?.(file) ?? true),
    );
    if (!isRuledOut && !survey.isUnused(one)) continue;
    if (!LICENCE.test(inner) && !survey.isNamed(one)) unneeded.add(file);
  }

  const kept = survey.files.map(({ file }) => file).filter((file) => !unneeded.has(file));
  const links = new Set(kept.filter((file) => fs.lstatSync(file).isSymbolicLink()));
  const realDir = fs.realpathSync(dir);
  for (const link of [...links].filter(isFile)) {
    unneeded.delete(path.join(dir, path.relative(realDir, fs.realpathSync(link))));
  }
  const folderLinks = [...links].filter(isFolder);
  const libraries = kept.filter((file) => SHARED_LIBRARY.test(file) && !links.has(file));

  const aside = path.join(dir, '.pruned');
  const taken: string[] = [];
  let saved = 0;
  async function setAside(file: string) {
    saved += fs.lstatSync(file).size;
    await move(file, path.join(aside, String(taken.push(file) - 1)));
  }

  return {
    /** Why more stays than usual. */
    activities: [...survey.activities],
    async apply(signal: AbortSignal): Promise<void> {
      fs.mkdirSync(aside, { recursive: true });
      for (const file of unneeded) {
        signal.throwIfAborted();
        await setAside(file);
      }
      for (const folder of new Set(taken.map((file) => path.dirname(file)))) removeIfEmpty(folder);
      // A link that leads nowhere makes macOS refuse to sign the app.
      for (const link of folderLinks) if (!fs.existsSync(link)) await setAside(link);
      for (const file of libraries) {
        signal.throwIfAborted();
        const smaller = await readWithoutDebugData(file);
        if (!smaller) continue;
        const { mode } = fs.statSync(file);
        await setAside(file);
        await fs.promises.writeFile(file, smaller, { mode });
        saved -= smaller.length;
      }
    },
    async undo(): Promise<void> {
      for (const [i, file] of taken.splice(0).entries()) {
        fs.mkdirSync(path.dirname(file), { recursive: true });
        fs.rmSync(file, { force: true });
        await move(path.join(aside, String(i)), file);
      }
      saved = 0;
    },
    /** Gives the bytes that were saved. */
    async finish(): Promise<number> {
      await removeTree(aside);
      return saved;
    },
  };
}

function removeIfEmpty(folder: string): void {
  if (!isFolder(folder) || namesIn(folder).length > 0) return;
  fs.rmdirSync(folder);
  removeIfEmpty(path.dirname(folder));
}
