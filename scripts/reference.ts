import path from 'node:path';
import { format, resolveConfig } from 'prettier';
import { allKeys } from '../src/config/all-keys.js';
import type { KeyInfo } from '../src/config/keys/key.js';
import { RENAMED, RETIRED } from '../src/config/old-spellings.js';
import { jsonSchema } from './json-schema.js';
import { root } from './project.js';
import { commandsPage } from './reference/commands.js';
import { code } from './reference/markdown.js';
import { strategyNames } from './strategy-names.js';

/** The files that are made from the code, by path, as they should be. */
export async function referenceFiles(): Promise<Map<string, string>> {
  const texts = {
    [strategyNames.file]: strategyNames.text,
    'resources/shinydesk.schema.json': JSON.stringify(jsonSchema()),
    'docs/configuration.md': page(),
    'docs/command-line.md': commandsPage(),
  };
  const files = new Map<string, string>();
  for (const [name, text] of Object.entries(texts)) {
    const filepath = path.resolve(root, name);
    files.set(filepath, await format(text, { ...(await resolveConfig(filepath)), filepath }));
  }
  return files;
}

function page(): string {
  const sections = new Map<string, string[]>();
  for (const [key, info] of allKeys()) {
    const section = key === 'icon' ? 'icons' : (/^\w+/.exec(key)?.[0] ?? key);
    const cells = [
      code(key),
      info.label,
      defaultOf(info),
      info.description + (info.cosmetic ? ' _Cosmetic._' : ''),
    ];
    sections.set(section, [...(sections.get(section) ?? []), `| ${cells.join(' | ')} |`]);
  }
  const tables = [...sections].map(
    ([name, rows]) =>
      `## ${name}\n\n| Key | Type | Default | Meaning |\n|-|-|-|-|\n${rows.join('\n')}\n`,
  );
  return `<!-- Made from src/config/keys by "npx tsx scripts/generate-reference.ts". Do not edit. -->

# Configuration

The config file is \`_shinyelectron.yml\` or \`shinydesk.yml\` in the project's folder, and having both is an error. The file is optional, and so is every key. A command's flags beat the file, and paths start from its folder. \`shinydesk init\` writes a starter, and [\`shinydesk check\`](checking.md#check) validates it. A key such as \`app.name\` is written as \`name:\`, indented under \`app:\`.

- An unknown key gives a warning that suggests the nearest one. Top-level keys that start with \`x-\` are free for anchors.
- A bad value of a _cosmetic_ key gives a warning, and the default is used. Any other bad value is an error with file, line and key.
- A boolean may be \`true\`, \`yes\` or \`TRUE\`. A list of one needs no brackets. \`version: 1.10\` stays 1.10 without quotes.
- A duration is milliseconds, or has a unit: \`500ms\`, \`10s\`, \`2min\`. A colour is a CSS hex colour, name or function.
- The file may be in UTF-8, UTF-16 or Windows-1252. It is refused over 1 MB or 20,000 values, or when its aliases expand past 4 MB.

${tables.join('\n')}
## Other spellings

| Spelling | Read as |
|-|-|
${Object.entries(RENAMED)
  .map(([old, current]) => `| ${code(old)} | ${code(current)} |`)
  .join('\n')}
| \`type: r-shinylive\`, \`type: py-shinylive\` | \`r-shiny\` or \`py-shiny\`, with the \`shinylive\` strategy |

Where both spellings are set, the one on the right counts and the other warns. These keys are accepted and have no effect: ${RETIRED.map(code).join(', ')}.
`;
}

function defaultOf({ fallback, shownDefault }: KeyInfo): string {
  if (shownDefault) return shownDefault;
  if (fallback === undefined) return 'required';
  if (typeof fallback === 'object') return 'none';
  return code(typeof fallback === 'string' ? fallback : JSON.stringify(fallback));
}
