import fs from 'node:fs';
import path from 'node:path';
import type { Page } from '@playwright/test';
import { rPackageFiles, serveRRepository, tarball } from '../runtimes/r-repository.js';
import { expectLiveApp, pyApp, rApp, startServer } from '../support/apps.js';
import { expect, linuxOnly, test } from '../support/fixtures.js';
import { isAlive } from '../support/processes.js';
import { rOfVersion } from './programs.js';

linuxOnly();

const press = (page: Page, name: string) => page.getByRole('button', { name, exact: true }).click();

test('R: declined, failed, killed, installed, and then opened offline with no check', async ({
  desk,
}) => {
  const building = path.join(desk.folder, 'building');
  // Hangs the first time, and says in which process.
  const configure = `#!/bin/sh\n[ -e "${building}" ] && exit 0\necho $$ > "${building}"\nexec sleep 600\n`;
  const repository = await serveRRepository([{ name: 'tiny', files: { configure } }]);
  repository.files['hub.tar.gz'] = tarball('team-hub-1', rPackageFiles({ name: 'hub' }));
  const gitHub = await startServer((_request, response) =>
    response.writeHead(302, { location: `${repository.url}/hub.tar.gz` }).end(),
  );
  const dir = desk.writeApp(
    rApp({
      ui: 'p(id = "said", tiny::hello(), hub::hello())',
      config: `dependencies: {r: {repos: ["${repository.url}"], packages: [team/hub]}}`,
    }),
  );
  const rscript = rOfVersion(desk.folder, '4.99.0');
  const calls = path.join(path.dirname(rscript), 'calls');
  const env = { SHINYDESK_R: rscript, GITHUB_API_URL: gitHub.origin, GITHUB_PAT: 'made-up' };

  let shell = await desk.launch(dir, { env });
  const question = await shell.view('confirm-packages');
  await expect(question.getByRole('listitem')).toHaveText([/hub/, /tiny/]);
  await expect(question.locator('code')).toContainText(desk.userData);
  await question.screenshot({ path: test.info().outputPath('confirm.png') });
  await press(question, 'Cancel');
  await expect((await shell.view('error')).locator('h1')).toContainText('without its packages');
  expect(repository.requests).toEqual([]);

  await repository.close();
  await press(await shell.view('error'), 'Retry');
  await press(await shell.view('confirm-packages'), 'Install');
  const error = await shell.view('error');
  await expect(error.locator('h1')).toHaveText(/hub could not be installed.*not be reached/);
  await error.screenshot({ path: test.info().outputPath('failure.png') });
  await repository.reopen();
  await press(error, 'Retry');
  await press(await shell.view('confirm-packages'), 'Install');
  await expect((await shell.view('progress')).locator('.detail')).toHaveText(
    'Installing tiny (2 of 2)',
  );
  expect(gitHub.requests.at(-1)?.headers).toMatchObject({
    authorization: 'Bearer made-up',
    'user-agent': expect.stringContaining('R (4.99.0'),
  });

  const builder = () => (fs.existsSync(building) ? Number(fs.readFileSync(building, 'utf8')) : 0);
  await expect.poll(builder).toBeGreaterThan(0);
  process.kill(shell.pid, 'SIGKILL');
  await expect.poll(() => isAlive(builder())).toBe(false);

  shell = await desk.launch(dir, { env });
  await expect((await shell.view('confirm-packages')).getByRole('listitem')).toHaveText([/tiny/]);
  await press(await shell.view('confirm-packages'), 'Install');
  await expect((await shell.appPage()).locator('#said')).toHaveText(/tiny 1\.0\s+hub 1\.0/);
  await shell.quit();

  await Promise.all([repository.close(), gitHub.close()]);
  fs.rmSync(calls);
  await expectLiveApp(await (await desk.launch(dir, { env })).appPage());
  expect(fs.readFileSync(calls, 'utf8')).toBe('launch.R\n');
});

test('Python: Shiny and more come from the real index into a private environment', async ({
  desk,
}) => {
  const dir = desk.writeApp({
    ...pyApp({
      setup: 'import humanize, shiny',
      ui: 'ui.p(humanize.ordinal(3), " ", shiny.__file__, id="said")',
    }),
    'requirements.txt': 'humanize (>=4)\n',
  });
  const bare = path.join(desk.folder, 'bare');
  await desk.start('python3', ['-m', 'venv', '--without-pip', bare]).finished;
  const before = fs.readdirSync(bare, { recursive: true });
  const env = { SHINYDESK_PYTHON: path.join(bare, 'bin', 'python') };

  const shell = await desk.launch(dir, { env });
  const question = await shell.view('confirm-packages');
  await expect(question.getByRole('listitem')).toHaveText([/shiny/, /humanize\s+>=4/]);
  await press(question, 'Install');
  const page = await shell.appPage(200_000);
  await expectLiveApp(page);
  await expect(page.locator('#said')).toHaveText(new RegExp(`3rd\\s+${desk.userData}/packages/`));
  expect(fs.readdirSync(bare, { recursive: true })).toEqual(before);
});

test('an app that is a package starts, and renders an rmarkdown report', async ({ desk }) => {
  const code = `run <- function() shiny::shinyApp(shiny::uiOutput("report"), function(input, output) {
  output$report <- shiny::renderUI({
    source <- system.file("report.Rmd", package = "reports")
    file <- rmarkdown::render(source, "html_fragment", output_dir = tempdir(), intermediates_dir = tempdir(), quiet = TRUE)
    shiny::HTML(paste(readLines(file, encoding = "UTF-8"), collapse = ""))
  })
})`;
  const repository = await serveRRepository([]);
  const dir = desk.writeApp({
    ...rPackageFiles({
      name: 'reports',
      fields: { Imports: 'shiny, rmarkdown' },
      code,
      files: { 'inst/report.Rmd': '---\ntitle: Report\n---\n\n*Größe* `r 6 * 7`\n' },
    }),
    'shinydesk.yml': `app: {entry: "reports::run"}
lifecycle: {prompt_before_install: false}
dependencies: {r: {repos: ["${repository.url}"]}}`,
  });
  const shell = await desk.launch(dir, { env: { LANG: undefined, LC_ALL: undefined } });
  const page = await shell.appPage();
  await expect(page.locator('#report')).toHaveText('Größe 42');
  await expect(page.locator('#report em')).toHaveText('Größe');
  expect(repository.requests).toEqual([]);
  await repository.close();
});
