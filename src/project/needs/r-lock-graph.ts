import { packagesInCode } from './r-code.js';
import { readRSource } from './r-sources.js';
import type { Lock } from './renv-lock.js';

const AUTHORS_TOOLS =
  `attachment covr devtools languageserver lintr pak pkgdown precommit profvis remotes roxygen2
   rsconnect shinylive shinytest shinytest2 spelling styler testthat usethis`.split(/\s+/);

/** These packages, and all that they need in turn. */
export function closureOf(names: string[], needs: Lock['needs']): Set<string> {
  const all = new Set(names);
  for (const name of all) for (const needed of needs?.get(name) ?? []) all.add(needed);
  return all;
}

/**
 * A lock file holds the whole project. This drops what only the author's tools and scripts need.
 * A package that nothing explains stays, since the app may load it in a way that no scan sees.
 */
export function withoutAuthorsTools(lock: Lock, wanted: string[], unreached: string[]): Lock {
  const named = unreached
    .flatMap((file) => readRSource(file, []))
    .flatMap(packagesInCode)
    .map(({ name }) => name);
  const authors = closureOf([...AUTHORS_TOOLS, ...named], lock.needs);
  const unexplained = lock.packages.map(({ name }) => name).filter((name) => !authors.has(name));
  const kept = closureOf([...wanted, ...unexplained], lock.needs);
  return { ...lock, packages: lock.packages.filter(({ name }) => kept.has(name)) };
}
