import fs from 'node:fs';
import path from 'node:path';
import type { Manifest } from '../../config/manifest.js';
import { parseDescription } from '../../project/needs/description.js';
import { parseMetadata } from '../../project/needs/python-metadata.js';
import { isFile } from '../../system/files.js';
import { entriesOf } from '../../system/file-tree.js';

export const NOTICES = 'THIRD-PARTY-NOTICES.txt';

const LICENCE_FILE = /(^|\/)(licen[cs]e|copying|copyright|notice)s?([.-][\w.-]*)?$/i;
const CODE = /\.(py[ic]?|js|r|rd|h|json|html)$/i;
const MAX_BYTES = 1 << 20;

const ELECTRON = `Electron (MIT) and Chromium. Their notices are LICENSE.electron.txt and
LICENSES.chromium.html, in the app's own folder. The app for Windows also holds Koffi (MIT), whose
notice is in resources/shinydesk/resources/windows.`;

/** The parts that a payload may hold, each known by one of its files. */
const PARTS: [RegExp, (file: string, name: string) => string][] = [
  [/(?<=\/)Meta\/package\.rds$/, (file) => rPackage(path.join(file, '../../DESCRIPTION'))],
  [/\.dist-info\/METADATA$/, (file) => pythonPackage(file)],
  [
    /^runtime-r\/runtime\/bin\/Rscript(\.exe)?$/,
    () => 'R (GPL-2 or GPL-3), https://cran.r-project.org/sources.html',
  ],
  [
    /^runtime-python\/runtime\/(bin\/python3|python\.exe)$/,
    () => 'Python (PSF-2.0), https://www.python.org/downloads/source/',
  ],
  [/\/pandoc\/pandoc(\.exe)?$/, () => 'pandoc (GPL-2.0-or-later), https://github.com/jgm/pandoc'],
  [/^runtime-\w+\/system\/lib[^/]+$/, (_file, name) => `${name}, a system library`],
  [/\/shinylive\.js$/, () => 'Shinylive (MIT), https://github.com/posit-dev/shinylive'],
  [/\/pyodide\.asm\.wasm$/, () => 'Pyodide (MPL-2.0), https://github.com/pyodide/pyodide'],
  [/\/webr\/R\.(bin\.)?wasm$/, () => 'webR (GPL-3), https://github.com/r-wasm/webr'],
  [
    /\/pyodide\/[^/]+\.whl$|\/webr\/packages\/.*\.tgz$/,
    (_file, name) => `${name}, which holds its own licence`,
  ],
];

/** Names all that an export ships of other people's, and gives the licences that came with it. */
export function noticesOf({ name }: Manifest, payloads: string[], shell: string): string {
  const parts = new Set<string>();
  // One text often serves many packages.
  const placesOf = new Map<string, Set<string>>();
  for (const { relative, file, stats } of payloads.flatMap((folder) => [...entriesOf(folder)])) {
    if (stats.isDirectory()) continue;
    const describe = PARTS.find(([pattern]) => pattern.test(relative))?.[1];
    if (describe) parts.add(describe(file, path.basename(file)));
    const isLicence = LICENCE_FILE.test(relative) && !CODE.test(relative);
    if (!isLicence || !stats.isFile() || stats.size > MAX_BYTES) continue;
    const text = fs.readFileSync(file, 'utf8').trim();
    placesOf.set(text, (placesOf.get(text) ?? new Set<string>()).add(relative));
  }
  return [
    `${name} includes the software below, each part under its own licence.`,
    [ELECTRON, ...[...parts].filter(Boolean).sort()].join('\n'),
    fs.readFileSync(path.join(shell, 'NOTICES.txt'), 'utf8'),
    ...[...placesOf].map(([text, places]) => `--- ${[...places].join('\n--- ')}\n\n${text}`),
  ]
    .join('\n\n\n')
    .concat('\n');
}

function rPackage(description: string): string {
  if (!isFile(description)) return '';
  const fields = parseDescription(fs.readFileSync(description, 'utf8'));
  const field = (name: string) => fields[name] ?? 'not stated';
  return `${field('package')} ${field('version')}, an R package (${field('license')})`;
}

function pythonPackage(metadata: string): string {
  const field = parseMetadata(fs.readFileSync(metadata, 'utf8'));
  const classified = field('Classifier').flatMap(
    (one) => /^License .*:: (.+)/.exec(one)?.[1] ?? [],
  );
  const [licence = 'not stated'] = [
    field('License-Expression'),
    classified,
    field('License'),
  ].flat();
  return `${field('Name')[0]} ${field('Version')[0]}, a Python package (${licence})`;
}
