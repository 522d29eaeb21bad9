import { stageNothing, type StrategyEntry } from '../strategy.js';

export const container: StrategyEntry = {
  needs: { installed: 'engine', pinnedRuntime: false, source: true },
  ownKeys: ['container', 'dependencies.system_packages'],
  isConfined: true,
  runsInPage: false,
  refuses: { sandboxedPackage: () => 'cannot reach Docker or Podman' },
  stage: stageNothing,
  start: async (app, context) => (await import('./start.js')).containerBackend.start(app, context),
};
