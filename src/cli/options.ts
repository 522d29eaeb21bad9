import { Option } from 'commander';
import type { Strategy } from '../config/manifest.js';

const STRATEGIES: Strategy[] = ['shinylive', 'bundled', 'system', 'auto-download', 'container'];

export const strategyOption = (): Option =>
  new Option('--strategy <strategy>', 'where the interpreter comes from').choices(STRATEGIES);
