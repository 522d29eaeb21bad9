// Lints the Python, R and shell code, and type-checks the Python source.
import { execFileSync, spawnSync } from 'node:child_process';
import path from 'node:path';
import { pythonWith } from '../e2e/support/python.js';
import { root } from './project.js';

const tracked = (pattern: string): string[] =>
  execFileSync('git', ['ls-files', pattern], { cwd: root, encoding: 'utf8' }).trim().split('\n');

function run(command: string, ...args: string[]): void {
  const { status, error } = spawnSync(command, args, { cwd: root, stdio: 'inherit' });
  if (error) console.error(`${command} did not start: ${error.message}`);
  if (status !== 0) process.exitCode = 1;
}

const python = await pythonWith('python-checkers-1', ['shiny', 'ruff==0.14.*', 'mypy==1.*']);
const source = [...tracked('resources/*.py'), ...tracked('python/*.py')];
run(python, '-m', 'ruff', 'check', '--quiet', '--no-cache', ...tracked('*.py'));
const cache = path.join(root, 'node_modules', '.cache', 'mypy');
run(python, '-m', 'mypy', '--strict', '--no-error-summary', '--cache-dir', cache, ...source);
run('Rscript', 'scripts/lint.R', ...tracked('*.R'));
run('shellcheck', '--severity=warning', ...tracked('.ci'), ...tracked('*.sh'));
