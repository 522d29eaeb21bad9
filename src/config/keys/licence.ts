import { createRequire } from 'node:module';
import { closest, distance } from 'fastest-levenshtein';
import parseSpdx from 'spdx-expression-parse';
import { attempt } from '../../system/failure.js';
import { scalar } from './kinds.js';

/** As AppStream and Fedora write it. SPDX has no name for it. */
export const PROPRIETARY = 'LicenseRef-proprietary';

const MAX_LENGTH = 500;
const WORD = /[^\s()+]+/g;
const OPERATOR = /^(?:and|or|with)$/i;

/** The current ids, by their lower case. The package is JSON, which `import` warns of in Node 20. */
function knownIds(): Map<string, string> {
  const ids = createRequire(import.meta.url)('spdx-license-ids') as string[];
  return new Map(ids.map((id) => [id.toLowerCase(), id]));
}

/** The expression in the spelling that every package format takes. */
function readLicence(typed: string): string | undefined {
  if (typed.length > MAX_LENGTH) return undefined;
  const ids = knownIds().set('proprietary', PROPRIETARY);
  const expression = typed
    .replaceAll(WORD, (word) =>
      OPERATOR.test(word) ? ` ${word.toUpperCase()} ` : (ids.get(word.toLowerCase()) ?? word),
    )
    .replaceAll(/\s+/g, ' ')
    .replaceAll(/(?<=\() | (?=\))/g, '')
    .trim();
  // The parser would take "ORMIT" for two words, and a reference to a document that no package has.
  const isGlued = /(?<![\w.-])(?:and|or|with)[\w.-]|:/i.test(expression);
  return !isGlued && attempt(() => parseSpdx(expression)) ? expression : undefined;
}

/** What the author may have meant, with an eye to how R's DESCRIPTION and PyPI name licences. */
function nearestId(typed: string): string {
  const text = typed.slice(0, 100).toLowerCase();
  const ids = knownIds();
  const [, family, major, minor = '0'] = /\b([al]?gpl)\D*(\d)(?:\.(\d))?/.exec(text) ?? [];
  const gnu = `${family}-${major}.${minor}-${/>|\d\+|later/.test(text) ? 'or-later' : 'only'}`;
  const bare = text.replaceAll(/\+ *file.*|licen[cs]e|version|[()=,]/g, '').trim();
  const meant = bare.replaceAll(/[\s_]+/g, '-');
  const near = closest(meant, [...ids.keys()]);
  return ids.get(gnu) ?? (distance(meant, near) <= meant.length / 4 ? ids.get(near)! : 'MIT');
}

export const licence = scalar(
  'SPDX expression',
  (typed) =>
    `an id from https://spdx.org/licenses such as ${nearestId(typed)}, several ids joined by AND or OR, or proprietary`,
  readLicence,
  { type: 'string' },
);
