// Words in a path. An app under the first kind counts if there is no real one, and so on.
const EXAMPLE =
  /^(?:examples?|demos?|samples?|templates?|docs?|vignettes|dev|prototypes?|drafts?|experiments?|misc|playground)$/;
const COPY =
  /^(?:old|older|backups?|bak|bkp|archived?|archives|deprecated|obsolete|legacy|copy|previous|unused|scratch|sandbox|trash|tmp|temp|deploy|deployed|deployment|dist|build)$/;
const NOT_OURS = /^(?:(?:shiny)?tests?|testthat|testing|fixtures?|man|vendor|vendored|external)$/;
const KINDS = [EXAMPLE, COPY, NOT_OURS];
const FILLER = /^(?:r|py|shiny|apps?|code|files?|scripts?|stuff|versions?|v|of|my|dashboards?)$/;

export const FURTHEST_ASIDE = KINDS.length;

/**
 * For each path of an app, how far its name sets it aside: 0 for the real thing, and more for an
 * example, an old copy or a test. `old-sales` is a copy only beside `sales`, as `old-faithful` is none.
 */
export function asideOf(places: string[]): number[] {
  const paths = places.map((place) => place.split('/').map(wordsOf));
  const names = new Set(paths.flat().map((words) => words.join(' ')));
  const ofName = (words: string[]) => {
    const [first = '', ...rest] = words;
    const isPrefix = names.has(rest.join(' ')) || /^(?:test|example|demo|copy)$/.test(first);
    return Math.max(kindOf(words.at(-1) ?? ''), isPrefix ? kindOf(first) : 0);
  };
  return paths.map((parts) => Math.max(...parts.map(ofName)));
}

const kindOf = (word: string) => KINDS.findIndex((kind) => kind.test(word)) + 1;

const wordsOf = (name: string) =>
  name
    .replace(/\.[rq]md$/i, '')
    .replaceAll(/(?<=[a-z])(?=[A-Z])/g, ' ')
    .toLowerCase()
    .split(/\P{L}+/u)
    .filter((word) => word && !FILLER.test(word));
