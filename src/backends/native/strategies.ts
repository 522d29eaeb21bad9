import {
  canChangeRuntime,
  prepareBundled,
  prepareDownloaded,
  prepareRuntime,
} from '../../packages/prepare.js';
import { stageNothing, type StrategyEntry } from '../strategy.js';
import { startNative } from './start.js';

// The three differ only in where the interpreter comes from.
const native = { isConfined: false, runsInPage: false };
const INSTALL_KEYS = ['dependencies.r.lib_path', 'lifecycle.prompt_before_install'];
const DOWNLOAD_KEYS = ['r', 'python'].flatMap((language) =>
  ['download', 'download_for'].map((key) => `dependencies.${language}.${key}`),
);

export const system: StrategyEntry = {
  ...native,
  ownKeys: [...INSTALL_KEYS, 'lifecycle.prompt_runtime_version'],
  needs: { installed: 'interpreter', pinnedRuntime: false, source: true },
  refuses: {
    sandboxedPackage: (_config, hasOwnInterpreter) =>
      !hasOwnInterpreter && "cannot see the R or Python on the user's computer",
  },
  stage: stageNothing,
  start: (app, context) => startNative(app, context, prepareRuntime),
  canChangeRuntime,
};

export const autoDownload: StrategyEntry = {
  ...native,
  ownKeys: [...INSTALL_KEYS, ...DOWNLOAD_KEYS],
  needs: { installed: null, pinnedRuntime: true, source: true },
  refuses: {
    sandboxedPackage: ({ permissions }) =>
      !permissions.network && 'can download nothing with permissions.network: false',
  },
  stage: stageNothing,
  start: (app, context) => startNative(app, context, prepareDownloaded),
};

export const bundled: StrategyEntry = {
  ...native,
  ownKeys: [...DOWNLOAD_KEYS, 'dependencies.r.prune', 'dependencies.python.prune'],
  needs: { installed: null, pinnedRuntime: true, source: true },
  refuses: { sandboxedPackage: () => false },
  checkMachine: async (...given) => (await import('./bundle/bundles.js')).checkBundles(...given),
  stage: async (...given) => (await import('./bundle/bundles.js')).stageBundles(...given),
  start: (app, context) => startNative(app, context, prepareBundled),
};
