import fs from 'node:fs';
import path from 'node:path';
import { parse, stringify } from 'yaml';
import type { Language } from '../../src/shared/states.js';
import { portableRuntime } from '../runtimes/portable.js';
import { serveRRepository } from '../runtimes/r-repository.js';
import type { Desk, Started } from '../support/desk.js';
import { writeFiles } from '../support/files.js';
import { expect } from '../support/fixtures.js';
import { root } from '../support/paths.js';
import type { Screen } from '../support/screen.js';
import { outputOf } from './author.js';

const FOLDER = 'savings';
const APP_FILE: Record<Language, string> = { r: 'app.R', python: 'app.py' };

/** The text of each code block of one kind, in the page's order. */
export function blocksOf(page: string, kind: string): string[] {
  const text = fs.readFileSync(path.join(root, page), 'utf8');
  return [...text.matchAll(/^```(\w*)\n(.*?)\n```$/gms)]
    .filter((block) => block[1] === kind)
    .map((block) => block[2]!);
}

/** Does what docs/tutorial.md says, with the page's own code. `script` runs it in a new session. */
export async function followTutorial(
  { desk, display }: { desk: Desk; display: Screen },
  language: Language,
  script: (code: string, env: NodeJS.ProcessEnv) => Started,
): Promise<void> {
  const blocks = blocksOf('docs/tutorial.md', language);
  expect(blocks).toHaveLength(4);
  const [app, open, check, build] = blocks as [string, string, string, string];
  const config = blocksOf('docs/tutorial.md', 'yaml')[0]!;
  const data = path.join(desk.folder, 'tutorial-data');
  // A reader stays in one session, which keeps what the first step imported.
  const imports = open.match(/^import .*\n/gm)?.join('') ?? '';
  const type = (code: string) => script(imports + code, { SHINYDESK_USER_DATA: data });

  const dir = desk.writeApp({ [APP_FILE[language]]: app }, FOLDER);
  const running = type(open);
  const logFile = path.join(data, 'logs', 'main.log');
  const log = () => (fs.existsSync(logFile) ? fs.readFileSync(logFile, 'utf8') : running.stderr);
  await expect.poll(log, { timeout: 240_000 }).toContain('State: running');
  await expect.poll(() => display.windows(FOLDER)).not.toEqual([]);
  const [window] = await display.windows(FOLDER);
  await display.run('xdotool', 'windowactivate', '--sync', window!, 'key', 'alt+F4');
  await outputOf(running);

  writeFiles(dir, { 'shinydesk.yml': config });
  const checking = type(check);
  await outputOf(checking);
  expect(checking.stderr).toMatch(/^No problems found\.$.*^ok /ms);

  // In place of the downloads, and of an installer that takes long to compress.
  const repository = await serveRRepository([], { shiny: true });
  const { file, sha256 } = await portableRuntime(language);
  const supplied = parse(config);
  supplied.build.targets = 'dir';
  supplied.dependencies = { r: { repos: repository.url }, python: {} };
  supplied.dependencies[language].download = { url: file, sha256 };
  writeFiles(dir, { 'shinydesk.yml': stringify(supplied) });
  await outputOf(type(build));
  await repository.close();

  const program = path.join(desk.folder, 'dist', `savings-planner-linux-${process.arch}`);
  const colleague = { PATH: '/nowhere', SHINYDESK_USER_DATA: undefined };
  expect(await outputOf(desk.startCli(['verify', program], colleague))).toMatch(/^ok /);
}
