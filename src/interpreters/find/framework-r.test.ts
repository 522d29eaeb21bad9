import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { writeProgram } from '../../../e2e/packages/programs.js';
import { tempFolder, testContext } from '../../../e2e/support/unit.js';
import { probeInterpreter } from './probe.js';

test.skipIf(process.platform !== 'linux')(
  "an older R of a Mac's framework starts itself, and so does an R that it starts",
  async () => {
    const ask = 'writeLines(c(R.home(), R.home("share"), format(getRversion())))';
    const said = execFileSync('Rscript', ['-e', ask], { encoding: 'utf8' });
    const [real = '', share = '', version] = said.split('\n');
    const framework = path.join(tempFolder(), 'R.framework');
    const [older, current] = ['1.0', '9.0'].map(
      (name) => `${framework}/Versions/${name}/Resources`,
    ) as [string, string];
    writeProgram(`${current}/bin/exec/R`, 'echo the current R');
    fs.symlinkSync(current, `${framework}/Resources`);
    fs.cpSync(`${real}/bin`, `${older}/bin`, { recursive: true, dereference: true });
    fs.symlinkSync(share, `${older}/share`);
    for (const name of ['etc', 'lib', 'library', 'modules'])
      fs.symlinkSync(`${real}/${name}`, `${older}/${name}`);
    const script = fs.readFileSync(`${older}/bin/R`, 'utf8');
    fs.writeFileSync(
      `${older}/bin/R`,
      script.replace(/^R_HOME_DIR=.*/m, `R_HOME_DIR="${framework}/Resources"`),
    );

    const { context } = testContext();
    const candidate = { executable: `${older}/bin/Rscript`, origin: 'origin.r-framework' } as const;
    const found = await probeInterpreter('r', candidate, { env: process.env }, context);
    expect(found).toMatchObject({ version, home: expect.stringContaining('r-1.0-') });
    const nested = 'system2(file.path(R.home("bin"), "R"), "RHOME")';
    expect(execFileSync(found.executable, ['-e', nested], { encoding: 'utf8' })).toContain(
      'r-1.0-',
    );
  },
);
