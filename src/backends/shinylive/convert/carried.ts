// No launch script runs in a page, so an app that uses the shinydesk package gets it as files.
import fs from 'node:fs';
import path from 'node:path';
import { CARRIED_PACKAGE, carriedFolder } from '../../../project/needs/carried.js';
import { tokenize, type PlacedToken } from '../../../project/needs/r-tokens.js';
import type { Language } from '../../../shared/states.js';
import { isFile } from '../../../system/files.js';
import type { FileSet } from './app-files.js';

const R_LIBRARY = 'shinydesk-library';
const LANGUAGES = {
  r: { code: /\.r$/i, folder: `${R_LIBRARY}/` },
  python: { code: /\.py$/i, folder: '' },
};

/** Puts the library on R's path, and gives the package's name. */
const R_NAME = `getOption("shinydesk.name", dget("${R_LIBRARY}/name.R"))`;
const R_NAME_FILE = `.libPaths(c(.libPaths(), "${R_LIBRARY}"))
options(shinydesk.name = "shinydesk")
"shinydesk"
`;
const R_LOADERS = new Map([
  ['library', `${R_NAME}, character.only = TRUE`],
  ['require', `${R_NAME}, character.only = TRUE`],
  ['requireNamespace', R_NAME],
  ['loadNamespace', R_NAME],
]);

/** The app's files, and the package's if the app's code names it. */
export function withCarried(files: FileSet, language: Language, resources: string): FileSet {
  const { code, folder } = LANGUAGES[language];
  const isUsed = [...files].some(
    ([name, file]) => code.test(name) && fs.readFileSync(file).includes(CARRIED_PACKAGE),
  );
  if (!isUsed) return files;
  const home = carriedFolder(language, resources);
  const carried = fs
    .readdirSync(home, { recursive: true, encoding: 'utf8' })
    .filter((name) => isFile(path.join(home, name)) && !name.includes('__pycache__'))
    .map((name) => [folder + name.replaceAll(path.sep, '/'), path.join(home, name)] as const);
  return new Map([...carried, ...files]);
}

/**
 * Shinylive downloads each package that R code or a DESCRIPTION names, when it converts and again
 * at each start. So in `copy`, the folder that it is given, the name becomes a computed one.
 */
export function hideCarriedFromDownloads(files: FileSet, copy: string): void {
  const hasLibrary = fs.existsSync(path.join(copy, R_LIBRARY));
  for (const name of files.keys()) {
    const hide =
      name === 'DESCRIPTION' ? inDescription : hasLibrary && /\.r$/i.test(name) && inCode;
    if (!hide) continue;
    const file = path.join(copy, name);
    // As Latin-1, each byte comes back as it was.
    fs.writeFileSync(file, hide(fs.readFileSync(file, 'latin1')), 'latin1');
  }
  if (hasLibrary) fs.writeFileSync(path.join(copy, R_LIBRARY, 'name.R'), R_NAME_FILE);
}

const inDescription = (text: string) =>
  text.replaceAll(/^(?:Depends|Imports|Suggests):.*(?:\r?\n[ \t].*)*/gm, (field) =>
    field.replace(/(?<=[:,])\s*shinydesk\s*(?:\([^)]*\)\s*)?(?:,|$)/, ''),
  );

function inCode(code: string): string {
  const tokens = tokenize(code);
  const put = (text: string, from: PlacedToken, to: PlacedToken) =>
    (code = code.slice(0, from.start) + text + code.slice(to.end));
  for (const [index, token] of [...tokens.entries()].reverse()) {
    if (token.text !== CARRIED_PACKAGE) continue;
    const next = tokens[index + 1];
    const loader = tokens[index - 1]?.text === '(' && R_LOADERS.get(tokens[index - 2]?.text ?? '');
    if (next?.text === '::') put(`asNamespace(${R_NAME})$`, token, next);
    else if (loader)
      put(tokens[index + 2]?.text === 'character.only' ? R_NAME : loader, token, token);
  }
  return code;
}
