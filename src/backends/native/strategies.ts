import {
  canChangeRuntime,
  prepareBundled,
  prepareDownloaded,
  prepareRuntime,
  readyDownloaded,
  readyRuntime,
  type PrepareRuntime,
  type ReadyRuntime,
} from '../../packages/prepare.js';
import { stageNothing, type StrategyEntry } from '../strategy.js';
import { startNative } from './start.js';

// The three differ only in where the interpreter comes from.
const native = (prepare: PrepareRuntime, ifReady: ReadyRuntime) =>
  ({
    isConfined: false,
    runsInPage: false,
    start: (app, context) => startNative(app, context, prepare),
    startSpare: async (...given) => (await import('./spare.js')).startSpare(...given, ifReady),
  }) satisfies Partial<StrategyEntry>;
const INSTALL_KEYS = ['dependencies.r.lib_path', 'lifecycle.prompt_before_install'];
const DOWNLOAD_KEYS = ['r', 'python'].flatMap((language) =>
  ['download', 'download_for'].map((key) => `dependencies.${language}.${key}`),
);

export const system: StrategyEntry = {
  ...native(prepareRuntime, readyRuntime),
  ownKeys: [...INSTALL_KEYS, 'lifecycle.prompt_runtime_version'],
  needs: { installed: 'interpreter', pinnedRuntime: false, source: true },
  refuses: {
    sandboxedPackage: (_config, hasOwnInterpreter) =>
      !hasOwnInterpreter && "cannot see the R or Python on the user's computer",
  },
  stage: stageNothing,
  canChangeRuntime,
};

export const autoDownload: StrategyEntry = {
  ...native(prepareDownloaded, readyDownloaded),
  ownKeys: [...INSTALL_KEYS, ...DOWNLOAD_KEYS],
  needs: { installed: null, pinnedRuntime: true, source: true },
  refuses: {
    sandboxedPackage: ({ permissions }) =>
      !permissions.network && 'can download nothing with permissions.network: false',
  },
  stage: stageNothing,
};

export const bundled: StrategyEntry = {
  ...native(prepareBundled, prepareBundled),
  ownKeys: [...DOWNLOAD_KEYS, 'dependencies.r.prune', 'dependencies.python.prune'],
  needs: { installed: null, pinnedRuntime: true, source: true },
  refuses: { sandboxedPackage: () => false },
  checkMachine: async (...given) => (await import('./bundle/bundles.js')).checkBundles(...given),
  stage: async (...given) => (await import('./bundle/bundles.js')).stageBundles(...given),
};
