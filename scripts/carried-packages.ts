// The part of r/ and python/ that a shipped app carries, in the form in which R and Python load it.
import fs from 'node:fs';
import path from 'node:path';
import { root, version } from './project.js';

const read = (file: string) => fs.readFileSync(path.join(root, file), 'utf8');

export function buildCarriedPackages(): void {
  const code = read('r/R/desktop.R');
  const exported = [...read('r/NAMESPACE').matchAll(/^export\((\w+)\)/gm)].filter(([, name]) =>
    code.includes(`\n${name} <- `),
  );
  const packages = {
    r: {
      DESCRIPTION: `Package: shinydesk\nVersion: ${version}\n`,
      NAMESPACE: exported.map(([line]) => `${line}\n`).join(''),
      'Meta/package.rds': installationRecord(version),
      'R/shinydesk': code,
    },
    python: {
      '__init__.py': 'from . import desktop\n',
      'desktop.py': read('python/shinydesk/desktop.py'),
    },
  };
  for (const [language, files] of Object.entries(packages)) {
    for (const [name, content] of Object.entries(files)) {
      const file = path.join(root, 'resources/launch', language, 'carried/shinydesk', name);
      fs.mkdirSync(path.dirname(file), { recursive: true });
      fs.writeFileSync(file, content);
    }
  }
}

/**
 * What `R CMD INSTALL` would record, in the form of `saveRDS(ascii = TRUE)`. The package is plain
 * code, so this one record serves each R from 4.0 on, and the build needs no R.
 */
function installationRecord(version: string): string {
  const classes = texts(['R_system_version', 'package_version', 'numeric_version']);
  const builtBy = vector(LIST, [vector(INTEGERS, [[4], [0], [0]])], { class: classes });
  const names = texts(['Package', 'Version', 'Built']);
  const record = list(
    {
      DESCRIPTION: texts(['shinydesk', version, '4.0.0'], { names }),
      Built: list({ R: builtBy, Platform: texts(['']) }),
      Depends: vector(LIST, []),
      Imports: vector(LIST, []),
    },
    { class: texts(['packageDescription2']) },
  );
  return [...HEADER, ...record, ''].join('\n');
}

// The codes are those of "Serialization Formats" in the manual R Internals.
const HEADER = ['A', 2, 0x4_00_00, 0x2_03_00];
const [INTEGERS, TEXTS, LIST, SYMBOL, END] = [13, 16, 19, 1, 254];
const [ASCII_TEXT, NAMED_PAIR, HAS_CLASS, HAS_ATTRIBUTES] = [0x4_00_09, 0x4_02, 0x1_00, 0x2_00];

type Value = (string | number)[];
type Fields = Record<string, Value>;

function vector(type: number, items: Value[], attributes?: Fields): Value {
  const flags = (attributes ? HAS_ATTRIBUTES : 0) + (attributes?.class ? HAS_CLASS : 0);
  const pairs = Object.entries(attributes ?? {}).map(([name, value]) =>
    [NAMED_PAIR, SYMBOL, text(name), value].flat(),
  );
  return [type + flags, items.length, items, pairs, attributes ? END : []].flat(2);
}

const text = (value: string): Value => [ASCII_TEXT, value.length, value];
const texts = (values: string[], attributes?: Fields) =>
  vector(TEXTS, values.map(text), attributes);
const list = (fields: Fields, attributes?: Fields) =>
  vector(LIST, Object.values(fields), { names: texts(Object.keys(fields)), ...attributes });
