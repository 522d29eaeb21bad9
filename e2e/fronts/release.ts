import fs from 'node:fs';
import path from 'node:path';
import { version } from '../../scripts/project.js';
import { writeRelease, type Release } from '../../scripts/release/write-release.js';
import { expect, test as base } from '../support/fixtures.js';
import { madeOnce } from '../support/rig.js';

const FILES: Release = {
  python: `shinydesk-${version}-py3-none-any.whl`,
  npm: `shinydesk-${version}.tgz`,
  r: `shinydesk_${version}.tar.gz`,
};

export const test = base.extend<{ release: Release }>({
  release: [
    async ({}, use, { project }) => {
      // Playwright empties this folder before each run, so all workers of a run share one release.
      const folder = await madeOnce(path.join(project.outputDir, 'release'), async (empty) => {
        await writeRelease(empty);
      });
      expect(fs.readdirSync(folder).sort()).toEqual(Object.values(FILES));
      const at = (front: keyof Release) => path.join(folder, FILES[front]);
      await use({ python: at('python'), npm: at('npm'), r: at('r') });
    },
    { timeout: 600_000 },
  ],
});
