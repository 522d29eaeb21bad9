import path from 'node:path';
import { findFile, isFile } from '../../system/files.js';
import type { AppForm } from './form.js';

const HTML_UI = 'www/index.html';

/** `server.R`, with `ui.R` or a page of plain HTML. */
export const uiServer: AppForm<{ kind: 'ui-server'; ui: string; server: string }> = {
  kind: 'ui-server',
  find({ dir, names, stated }) {
    const [server, uiFile, app] = ['server.R', 'ui.R', 'app.R'].map((name) =>
      findFile(dir, name, names),
    );
    if (stated !== null || !server) return [];
    const ui = uiFile ?? (!app && isFile(path.join(dir, HTML_UI)) && HTML_UI);
    return ui ? [{ language: 'r', entry: { kind: 'ui-server', ui, server } }] : [];
  },
  rPackages: () => [],
  requiredFiles: ({ entry }) => [entry.ui, entry.server],
  shinyliveFiles: ({ entry }) => ({ 'ui.R': entry.ui, 'server.R': entry.server }),
  launch: () => ({ kind: 'ui-server', name: '' }),
};
