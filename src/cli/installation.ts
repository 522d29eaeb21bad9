import path from 'node:path';
import { fileURLToPath } from 'node:url';

const here = path.dirname(fileURLToPath(import.meta.url));

// The bundles sit in dist/, and the source, which tests import, in src/cli/.
const root = path.resolve(here, path.basename(here) === 'dist' ? '..' : '../..');

/** Where the parts of this copy of shinydesk are. */
export const installation = {
  root,
  resources: path.join(root, 'resources'),
  /** The prebuilt shell: an Electron app with no node_modules. */
  shell: path.join(root, 'dist', 'shell'),
};
