import path from 'node:path';
import { rApp } from '../support/apps.js';
import { writeFiles } from '../support/files.js';
import { expect, linuxOnly, test } from '../support/fixtures.js';
import { rOfVersion, writeProgram } from './programs.js';

linuxOnly();

test('a missing R and a broken one are told apart, and Retry finds the mended one', async ({
  desk,
}) => {
  const rscript = path.join(desk.folder, 'Rscript');
  const shell = await desk.launch(desk.writeApp(rApp()), { env: { SHINYDESK_R: rscript } });
  const page = await shell.view('error');
  const retry = page.getByRole('button', { name: 'Retry' });
  await expect(page.locator('h1')).toContainText('needs R, which was not found');
  await expect(page.locator('.advice')).toContainText('apt install r-base');
  await expect(page.getByRole('button', { name: 'Choose another R' })).toHaveCount(0);

  writeProgram(rscript, 'echo "libR.so: cannot open shared object file" >&2; exit 127');
  await retry.click();
  await expect(page.locator('h1')).toContainText('R is on this computer, but it does not start');
  await expect(page.locator('pre')).toContainText('libR.so');

  writeProgram(rscript, `exec "${rOfVersion(desk.folder, '4.99.0')}" "$@"`);
  await retry.click();
  await expect((await shell.appPage()).locator('#greeting')).toHaveText('Hello world');
});

test("the picker offers the login shell's R too, remembers, and is reached from the error view", async ({
  desk,
}) => {
  const folders = ['9.1.0', '9.2.0'].map((version) => path.dirname(rOfVersion(desk.home, version)));
  writeFiles(desk.home, { '.profile': `PATH="${folders.join(':')}:$PATH"\n` });
  const app = (setup = '') =>
    desk.writeApp(
      rApp({
        setup,
        ui: 'p(id = "which", Sys.getenv("WHICH_R"))',
        config: 'lifecycle: {prompt_runtime_version: true}',
      }),
    );
  const env = { PATH: '/usr/bin:/bin', SHELL: '/bin/sh' };
  let shell = await desk.launch(app(), { env });
  const pick = async (version: string) => {
    const picker = await shell.view('pick-runtime');
    await picker.getByRole('radio', { name: new RegExp(`R ${version}\\s+Login shell`) }).check();
    await picker.screenshot({ path: test.info().outputPath('picker.png') });
    await picker.getByRole('button', { name: 'Continue' }).click();
    await expect((await shell.appPage()).locator('#which')).toHaveText(version);
  };
  await pick('9.2.0');
  await shell.quit();

  shell = await desk.launch(app('if (Sys.getenv("WHICH_R") == "9.2.0") stop("not with this R")'), {
    env,
  });
  const error = await shell.view('error');
  await expect(error.locator('pre')).toContainText('not with this R');
  await error.getByRole('button', { name: 'Choose another R' }).click();
  await pick('9.1.0');
});
