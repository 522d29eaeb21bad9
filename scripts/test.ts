// npm test [-- PATH...] and npm run test:system [-- PATH...]. With paths, only those tests run.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { parseArgs } from 'node:util';
import { nodeBinary, root } from './project.js';
import { installPackagesOf, setUpTests } from './set-up-tests.js';
import { filesOfSide } from './test-sides.js';

const { values: options, positionals: paths } = parseArgs({
  options: {
    system: { type: 'boolean' },
    slow: { type: 'boolean' },
    'no-slow': { type: 'boolean' },
    'packages-only': { type: 'boolean' },
  },
  allowPositionals: true,
});
const side = options.system ? 'system' : 'core';
// The slow tests belong to test:system, unless a flag or a path gives them to the other side.
const withSlow = options.system ? !options['no-slow'] : options.slow || paths.length > 0;
const projects = [side, ...(withSlow ? ['slow'] : [])].map((name) => `--project=${name}`);
const outcomes: string[] = [];

if (options['packages-only']) {
  installPackagesOf(side);
} else {
  setUpTests(side);
  if (options.system && withSlow) installPackagesOf('core');
  if (paths.length === 0) await Promise.all([buildFixtures(), side === 'core' && checkSources()]);
  await runTests();
  console.log(`\nThe ${side} side:\n${outcomes.join('\n')}`);
}

/** Each in a process of its own, so that slow fixtures are built side by side. */
function buildFixtures() {
  return Promise.all(
    filesOfSide(side, 'prepare.ts').map((file) => step(file, '--import', 'tsx', file)),
  );
}

function checkSources() {
  return Promise.all([
    step('oxlint', nodeBinary('oxlint'), '--type-aware', '--deny-warnings'),
    step('prettier', nodeBinary('prettier'), '--check', '--cache', '--log-level', 'warn', '.'),
    step('types', nodeBinary('typescript', 'tsc'), '-p', 'tsconfig.json'),
    // Their findings are the same everywhere, and Linux is where their tools are installed.
    process.platform === 'linux' &&
      step('Python, R and shell', '--import', 'tsx', 'scripts/check-other-languages.ts'),
  ]);
}

async function runTests(): Promise<void> {
  const isSpec = (file: string) => file.startsWith('e2e') && !file.endsWith('.test.ts');
  const runners = [
    ['Vitest', nodeBinary('vitest'), 'run', paths.filter((file) => !isSpec(file))],
    ['Playwright', nodeBinary('@playwright/test', 'playwright'), 'test', paths.filter(isSpec)],
  ] as const;
  for (const [name, program, command, chosen] of runners) {
    if (paths.length > 0 && chosen.length === 0) continue;
    await step(name, program, command, ...projects, ...chosen);
  }
}

/** Runs Node. A failure fails the whole run at its end, so that it hides no later result. */
async function step(name: string, ...args: string[]): Promise<void> {
  const started = Date.now();
  const [code] = await once(spawn(process.execPath, args, { cwd: root, stdio: 'inherit' }), 'exit');
  if (code !== 0) process.exitCode = 1;
  const seconds = Math.round((Date.now() - started) / 1000);
  outcomes.push(`  ${code === 0 ? 'ok    ' : 'FAILED'} ${name} (${seconds} s)`);
}
