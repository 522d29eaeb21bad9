import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { tempFolder, testContext } from '../../e2e/support/unit.js';
import { runtimeEnv } from './environment.js';

const PROFILE = `source("renv/activate.R")
if (dir.exists("packrat")) { source(file.path("packrat", "init.R")); options(first = "one") }
source("dev/gone.R")
pick <- function(x, unused) x[2, ]
`;

test.each([undefined, {}])(
  "an app's profile counts, but for what would stop R (%o)",
  (privateEnv) => {
    const appDir = tempFolder({
      '.Rprofile': PROFILE,
      'renv/activate.R': 'quit(status = 3)',
      'packrat/init.R': 'quit(status = 4)',
    });
    const { context } = testContext({ env: { PATH: process.env.PATH, HOME: tempFolder() } });
    const env = runtimeEnv({ language: 'r', executable: 'Rscript', appDir, privateEnv }, context);
    const code = 'cat(getOption("first"), pick(matrix(1:2)), ls())';
    const said = spawnSync('Rscript', ['-e', code], { cwd: appDir, env, encoding: 'utf8' });
    expect(said).toMatchObject({ status: 0, stdout: 'one 2 pick' });
    expect(said.stderr).toContain('Passed over in .Rprofile');
  },
);
