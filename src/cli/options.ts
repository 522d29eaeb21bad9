import { Option } from 'commander';
import { STRATEGIES } from '../config/strategy-names.js';

export const strategyOption = (): Option =>
  new Option('--strategy <strategy>', 'where the interpreter comes from').choices(STRATEGIES);

export const entryOption = (): Option =>
  new Option('--entry <path>', "which of a project's apps to take: its folder or its file");

export const allOption = (): Option =>
  new Option('--all', "make a suite of all the project's apps").conflicts('entry');
