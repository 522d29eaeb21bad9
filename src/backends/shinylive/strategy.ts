import path from 'node:path';
import { formOf } from '../../project/forms/index.js';
import type { StrategyEntry } from '../strategy.js';
import { shinyliveEntry } from './convert/entry.js';

export const shinylive: StrategyEntry = {
  // A site holds its app's files.
  needs: { installed: null, pinnedRuntime: false, source: false },
  isConfined: true,
  runsInPage: true,
  refuses: {
    keys: {
      names: ['desktop.env', 'desktop.writable_app_dir', 'desktop.max_upload_mb'],
      because: 'runs the app inside the page',
    },
    app(app) {
      const names = !formOf(app).builtFor && shinyliveEntry(app);
      return typeof names === 'string' && names;
    },
    sandboxedPackage: () => false,
  },
  async stage(manifest, { apps, payload }, context) {
    // Under `run` the shell converts the app, so that its window shows the progress.
    if (!payload) return manifest;
    const { stageShinyliveApps } = await import('./stage.js');
    return stageShinyliveApps(manifest, path.join(payload, 'shinylive'), context, apps);
  },
  start: async (app, context) => (await import('./start.js')).shinyliveBackend.start(app, context),
};
