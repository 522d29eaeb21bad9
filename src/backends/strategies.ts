import type { AppSpec, Strategy } from '../config/manifest.js';
import { container } from './container/strategy.js';
import { autoDownload, bundled, system } from './native/strategies.js';
import { shinylive } from './shinylive/strategy.js';
import type { StrategyEntry } from './strategy.js';

/** Every strategy. No code outside an entry compares their names. */
export const STRATEGIES: Record<Strategy, StrategyEntry> = {
  system,
  'auto-download': autoDownload,
  bundled,
  container,
  shinylive,
};

export const strategyOf = (app: Pick<AppSpec, 'strategy'>): StrategyEntry =>
  STRATEGIES[app.strategy];

/** The strategies that some app takes, each once. */
export const strategiesOf = (apps: Pick<AppSpec, 'strategy'>[]): [Strategy, StrategyEntry][] =>
  (Object.entries(STRATEGIES) as [Strategy, StrategyEntry][]).filter(([name]) =>
    apps.some(({ strategy }) => strategy === name),
  );
