import fs from 'node:fs';
import path from 'node:path';
import { expect, it } from 'vitest';
import { tempFolder } from '../../../../e2e/support/unit.js';
import { pruneR } from './prune-r.js';

it('drops tests, manuals and news, and keeps licences and all that an app may read', async () => {
  const dropped = [
    'R/tests/simple.R',
    'R/doc/manual/R-intro.pdf',
    'R/doc/NEWS.rds',
    'R/doc/html/NEWS.html',
    'R/library/stats/tests',
    'library/pkg/tinytest',
  ];
  const kept = [
    'R/doc/COPYING',
    'R/doc/CRAN_mirrors.csv',
    'library/pkg/LICENSE',
    'library/pkg/NEWS.md',
    'library/pkg/tests/data/licence.txt',
    'library/pkg/www/tests/page.html',
    'library/tinytest/DESCRIPTION',
  ];
  const asFile = (name: string) =>
    path.extname(name) || kept.includes(name) ? name : `${name}/a.R`;
  const root = tempFolder(Object.fromEntries([...dropped, ...kept].map((n) => [asFile(n), ''])));
  await pruneR(path.join(root, 'R'), path.join(root, 'library'));
  expect([...dropped, ...kept].filter((name) => fs.existsSync(path.join(root, name)))).toEqual(
    kept,
  );
});
