import fs from 'node:fs';
import path from 'node:path';
import type { Dependencies } from '../../../../config/dependencies.js';
import { bundleLayout, rHome } from '../../../../interpreters/download/layout.js';
import { RLibraries } from '../../../../packages/r/library.js';
import { requirementsOf } from '../../../../project/needs/description.js';
import { isFile, namesIn } from '../../../../system/files.js';
import { wordsInDatabase } from './r-database.js';
import { ACTIVITIES, words, type Activity } from './rules.js';
import { filesBelow, type BundleFile, type PrunedLanguage, type Survey } from './survey.js';

const FOLDERS = ['tests', 'tinytest', 'unitTests', 'help', 'html', 'doc', 'include'];
const FOLDER = new RegExp(`["'](?:[\\w.%]*/)?(${FOLDERS.join('|')})["'/]`, 'g');
/** R's ways to find an installed file, and the usual names of a package's own wrapper. */
const FINDS_FILES =
  /system[._]file|(path|find)[._]package|\.libPaths|\.Library|R\.home|libname|app_sys|(pkg|package|inst)[._]?(file|path|dir)|(file|path)[._](pkg|inst)/;

const OFFER_COMPILING = words(ACTIVITIES.r.compiling!.packageCode!.except);

const namedIn = (code: string) =>
  FINDS_FILES.test(code) ? [...code.matchAll(FOLDER)].map(([, folder]) => folder!) : [];

const packagesOf = (dependencies: Dependencies[]) =>
  dependencies.flatMap((list) => (list.language === 'r' ? list.packages : []));

export const r: PrunedLanguage = {
  codeFiles: /\.(r|rmd|qmd|rprofile)$/i,
  namedIn,
  toLoad: (_code, dependencies) => packagesOf(dependencies).map(({ name }) => name),
  loadScript: 'try-loading.R',
  survey(dir, app, dependencies): Survey {
    const { runtime, library } = bundleLayout(dir);
    const home = rHome(runtime);
    const libraries = [library, path.join(home, 'library')];
    const listed = packagesOf(dependencies);
    const forCompiler = onlyForCompiler(library, listed);
    const activities = new Set(app.activities);
    // As `folder` for all packages, or as `package/folder`.
    const named = new Set(app.named);

    const installed = namesIn(library).filter((name) => !forCompiler.has(name));
    for (const name of installed) {
      const isOwn = listed.some((one) => one.name === name && one.source?.kind === 'local');
      const objects = codeOf(path.join(library, name));
      for (const activity of activitiesOf(name, objects ?? [], isOwn)) activities.add(activity);
      for (const folder of objects ? [] : FOLDERS) named.add(`${name}/${folder}`);
      for (const code of objects ?? []) {
        for (const folder of namedIn(code)) {
          const owners = [name, ...installed.filter((other) => code.includes(`"${other}"`))];
          for (const owner of owners) named.add(`${owner}/${folder}`);
        }
      }
      // Such a package looks for its headers only when it is asked to compile.
      if (OFFER_COMPILING.includes(name)) named.delete(`${name}/include`);
    }
    return {
      files: [
        ...filesBelow(home)
          .filter(({ inner }) => !inner.startsWith('library/'))
          .map((one): BundleFile => ({
            ...one,
            area: 'runtime',
            owner: '',
          })),
        ...libraries.flatMap(packageFiles),
      ],
      activities,
      isNamed({ owner, inner }) {
        const [folder = ''] = inner.split('/');
        return !forCompiler.has(owner) && (named.has(folder) || named.has(`${owner}/${folder}`));
      },
      isUnused: ({ owner, file }) =>
        !activities.has('compiling') && forCompiler.has(owner) && file.startsWith(library),
    };
  },
};

const packageFiles = (library: string) =>
  namesIn(library).flatMap((owner) =>
    filesBelow(path.join(library, owner)).map((one): BundleFile => ({
      ...one,
      area: 'packages',
      owner,
    })),
  );

/** One text for each of a package's functions. Undefined if they cannot be read. */
function codeOf(folder: string): string[] | undefined {
  const code = path.join(folder, 'R', path.basename(folder));
  if (isFile(`${code}.rdb`)) return wordsInDatabase(fs.readFileSync(`${code}.rdb`));
  return isFile(code) ? [fs.readFileSync(code, 'latin1')] : [];
}

function activitiesOf(name: string, objects: string[], isOwn: boolean): Activity[] {
  return (Object.keys(ACTIVITIES.r) as Activity[]).filter((activity) => {
    const { code, packages, packageCode } = ACTIVITIES.r[activity]!;
    if (words(packages).includes(name)) return true;
    if (isOwn) return objects.some((one) => code.test(one));
    if (!packageCode || words(packageCode.except).includes(name)) return false;
    return objects.some((one) => packageCode.calls.test(one));
  });
}

/** The packages that are there only because another names them in LinkingTo, with their own needs. */
function onlyForCompiler(library: string, listed: { name: string }[]): Set<string> {
  const libraries = new RLibraries([library]);
  const reached = (toBuild: boolean) => {
    const names = new Set(listed.map(({ name }) => name));
    for (const name of names) {
      const fields = libraries.find(name)?.fields ?? {};
      for (const need of requirementsOf(fields, { toBuild })) names.add(need.name);
    }
    return names;
  };
  const loaded = reached(false);
  return new Set([...reached(true)].filter((name) => !loaded.has(name) && libraries.find(name)));
}
