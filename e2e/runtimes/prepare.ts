import { portableRuntime } from './portable.js';
import { shinyRepositoryFiles } from './r-repository.js';

if (process.platform === 'linux') {
  await Promise.all([portableRuntime('r'), portableRuntime('python'), shinyRepositoryFiles()]);
}
