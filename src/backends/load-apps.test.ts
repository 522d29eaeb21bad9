import { expect, test } from 'vitest';
import { tempFolder } from '../../e2e/support/unit.js';
import { loadApps } from './load-apps.js';

const config = 'desktop:\n  env: {A: b}\n  writable_app_dir: false\n';

test.each([
  ['shinylive', [expect.stringMatching(/^desktop.env has no effect with the shinylive strategy/)]],
  ['system', []],
] as const)(
  'a key that %s ignores is named, unless it has its default',
  async (strategy, expected) => {
    const dir = tempFolder({ 'app.R': '', 'shinydesk.yml': config });
    const { problems } = await loadApps(dir, { purpose: 'run', strategy });
    expect(problems.map(({ message }) => message)).toEqual(expected);
  },
);
