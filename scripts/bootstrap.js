// The one script that runs before anything is installed. It installs the npm packages when the
// lock file has changed, then runs the TypeScript file that it is given.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

const STAMP = 'node_modules/.shinydesk-lock';
const lock = createHash('sha256').update(fs.readFileSync('package-lock.json')).digest('hex');

const node = (/** @type {string[]} */ args) =>
  spawnSync(process.execPath, args, { stdio: 'inherit' }).status ?? 1;

if (!fs.existsSync(STAMP) || fs.readFileSync(STAMP, 'utf8') !== lock) {
  const npm = process.env.npm_execpath;
  if (!npm) throw new Error('Start this through npm, as in: npm start');
  console.log('Installing npm packages...');
  const status = node([npm, 'ci', '--include=dev', '--ignore-scripts', '--loglevel=error']);
  if (status !== 0) process.exit(status);
  fs.writeFileSync(STAMP, lock);
}

// Ctrl-C reaches the script too; wait for it to clean up.
process.on('SIGINT', () => {});
process.exit(node(['--import', 'tsx', ...process.argv.slice(2)]));
