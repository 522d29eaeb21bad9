import { Option } from 'commander';
import { STRATEGIES } from '../config/strategy-names.js';

export const strategyOption = (): Option =>
  new Option('--strategy <strategy>', 'where the interpreter comes from').choices(STRATEGIES);
