import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { slugOf } from '../../config/slug.js';
import { suiteOf } from '../../project/suite.js';
import { isInside } from '../../system/folders.js';
import { installation } from '../installation.js';

/** A short config for the app in `root`, or for the apps in its folders. */
export function starterConfig(root: string): string {
  const name = path.basename(root) || 'app';
  // JSON's strings are YAML's too, so any name stays text.
  const text = JSON.stringify;
  return `# yaml-language-server: $schema=${schemaAddress(root)}
# Every key is optional. All of them are in shinydesk's docs/configuration.md.

app:
  name: ${text(name)}
  # Names the installed app and its data folder. Keep it once you have shipped.
  slug: ${text(slugOf(name))}
  version: "1.0.0"
  # description: "What the app does, in one line"

build:
  # Where R or Python comes from. Unstated, "run" takes system and "export" takes shinylive.
  #   system         the user's own
  #   auto-download  fetched on the first launch
  #   bundled        shipped inside the app
  #   container      in Docker or Podman
  #   shinylive      compiled to WebAssembly
  # runtime_strategy: auto-download

# A square PNG, 512 pixels or more.
# icon: icon.png

window:
  width: 1200
  height: 800
${suiteSection(root)}`;
}

function suiteSection(root: string): string {
  const entries = suiteOf(root, []).map((app) => {
    const keys = (['id', 'name', 'path', 'entry', 'type'] as const).filter((key) => app[key]);
    return `  - ${keys.map((key) => `${key}: ${JSON.stringify(app[key])}`).join('\n    ')}\n`;
  });
  if (entries.length === 0) return '';
  return `\n# Each app gets a card in the launcher.\napps:\n${entries.join('')}`;
}

/** A copy of shinydesk inside the project is at the same place on each machine. */
function schemaAddress(root: string): string {
  const file = path.join(installation.resources, 'shinydesk.schema.json');
  const relative = `./${path.relative(root, file).split(path.sep).join('/')}`;
  return isInside(root, file) ? relative : pathToFileURL(file).href;
}
