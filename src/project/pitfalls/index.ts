import path from 'node:path';
import type { AppSpec, Manifest } from '../../config/manifest.js';
import type { Problem } from '../../config/problem.js';
import { readTextFile } from '../../config/text-file.js';
import type { Language } from '../../shared/states.js';
import { namesIn, statOf } from '../../system/files.js';
import { isInside } from '../../system/folders.js';
import { judge } from '../exclusions.js';
import { foldersDownTo, relativePath } from '../forms/files.js';
import { ownFolder } from '../forms/form.js';
import { formOf } from '../forms/index.js';
import { moduleFolders } from '../forms/python-shinylive.js';
import { reachableImports } from '../needs/python-imports/reach.js';
import { reachOf } from '../needs/r-reach.js';
import type { Shipping, Source } from './pitfall.js';
import { PITFALLS } from './pitfalls.js';
import { pythonSources } from './python-sources.js';
import { rSource } from './r-sources.js';

const SOURCE_LIMIT_MB = 16;
const SETS_VARIABLES = /^\.env(?:\..+)?$|\.env$|^\.renviron$/i;
// One cause, such as a folder of the author's, often comes up on many lines.
const MAX_IN_A_FILE = 10;

/** The code that an app may run. */
const SOURCES: Record<Language, (app: AppSpec, manifest: Manifest) => Source[]> = {
  r: (app, { root, config }) =>
    [...reachOf(app, { root, exclude: config.app.exclude }).reached].flatMap(([file, pieces]) =>
      pieces.map((code) => rSource(file, code)),
    ),
  python(app, { root }) {
    const entries = formOf(app)
      .startFiles(app)
      .map((name) => path.join(ownFolder(app), name));
    return reachableImports(entries, moduleFolders(app, root))
      .files.filter((file) => /\.py$/i.test(file))
      .flatMap((file) => pythonSources(file, readTextFile(file, [], SOURCE_LIMIT_MB) ?? ''));
  },
};

/** Warns of each line of the apps' code that will fail only once they are shipped. */
export function pitfallsOf(manifest: Manifest): Problem[] {
  const byFile = new Map<string, Map<number, string>>();
  for (const app of manifest.apps) {
    if (formOf(app).builtFor) continue;
    const shipping = shippingOf(app, manifest);
    for (const source of SOURCES[app.language](app, manifest)) {
      const found = byFile.get(source.file) ?? new Map<number, string>();
      byFile.set(source.file, found);
      for (const [at, { kind, line }] of source.code.tokens.entries()) {
        if (kind === 'other' || found.has(line) || found.size === MAX_IN_A_FILE) continue;
        const message = PITFALLS.reduce<string | undefined>(
          (first, pitfall) => first ?? pitfall(at, source, shipping),
          undefined,
        );
        if (message && !source.isGuarded(at)) found.set(line, message);
      }
    }
  }
  return [...byFile].flatMap(([file, found]) =>
    [...found].map(([line, message]): Problem => ({ severity: 'warning', file, line, message })),
  );
}

function shippingOf(app: AppSpec, { root, config }: Manifest): Shipping {
  const reasonFor = judge(root, config.app.exclude);
  const leftOutFor: Shipping['leftOutFor'] = (file) => {
    if (!isInside(root, file) || !statOf(file)?.isFile()) return undefined;
    for (let step = file; step !== root; step = path.dirname(step)) {
      const reason = reasonFor(step, statOf(step)!);
      if (reason) return reason;
    }
    return undefined;
  };
  const files = foldersDownTo(app, root).flatMap((dir) =>
    namesIn(dir)
      .filter((name) => SETS_VARIABLES.test(name) && !/\.(?:example|sample|template)$/.test(name))
      .map((name) => path.join(dir, name)),
  );
  const shipped = new Set([
    ...Object.keys({ ...config.desktop.env, ...config.container.env }),
    ...files.filter((file) => !leftOutFor(file)).flatMap(variablesIn),
  ]);
  const lost = files.flatMap((file) =>
    variablesIn(file)
      .filter((name) => !shipped.has(name))
      .map((name) => [name, relativePath(root, file)] as const),
  );
  return {
    root,
    folder: ownFolder(app),
    givenFolders: [
      ...config.permissions.filesystem.map((folder) => folder.replace(/:\w+$/, '')),
      ...config.container.volumes.map((volume) => volume.container),
    ],
    lostVariables: new Map(lost),
    leftOutFor,
  };
}

/** The names alone. A value is never read out, as it may be a secret. */
const variablesIn = (file: string): string[] =>
  (readTextFile(file, []) ?? '')
    .split('\n')
    .flatMap((line) => /^(?:export\s+)?([A-Za-z_][\w.]*)\s*=/.exec(line.trim())?.[1] ?? []);
