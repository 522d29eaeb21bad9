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
const DOWNLOAD_KEYS = ['dependencies.r.download', 'dependencies.python.download'];

export const system: StrategyEntry = {
  ...native,
  ownKeys: [...INSTALL_KEYS, 'lifecycle.prompt_runtime_version'],
  needs: { installed: 'interpreter', pinnedRuntime: false, source: true },
  refuses: {
    machines: () => false,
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
    machines: ({ targets }) =>
      targets.length > 1 &&
      'The auto-download strategy takes one platform and one processor. Export once for each, with --platform and --arch.',
    sandboxedPackage: ({ permissions }) =>
      !permissions.network && 'can download nothing with permissions.network: false',
  },
  stage: stageNothing,
  start: (app, context) => startNative(app, context, prepareDownloaded),
};

export const bundled: StrategyEntry = {
  ...native,
  ownKeys: [...DOWNLOAD_KEYS, 'dependencies.r.prune'],
  needs: { installed: null, pinnedRuntime: true, source: true },
  refuses: {
    machines({ host, targets }) {
      const foreign = targets.find((target) => target !== host);
      return (
        foreign !== undefined &&
        `The bundled strategy installs packages by running R or Python, so ${host} cannot bundle for ${foreign}. Export on such a machine, or use --strategy auto-download.`
      );
    },
    sandboxedPackage: () => false,
  },
  stage: async (...given) => (await import('./bundle/bundles.js')).stageBundles(...given),
  start: (app, context) => startNative(app, context, prepareBundled),
};
