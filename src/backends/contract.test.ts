import fs from 'node:fs';
import path from 'node:path';
import { get } from '../../e2e/container/container-app.js';
import { writeSite } from '../../e2e/shinylive/site.js';
import { pyApp, rApp } from '../../e2e/support/apps.js';
import {
  describeContract,
  PYTHON_HOLD,
  R_HOLD,
  type Subject,
} from '../../e2e/support/backend-contract.js';
import { writeFiles, type Files } from '../../e2e/support/files.js';
import { descendantsOf } from '../../e2e/support/processes.js';

const native = (files: Files): Subject => ({
  strategy: 'system',
  write: (dir) => void writeFiles(dir, files),
  loadsTheApp: true,
  async crash() {
    const server = descendantsOf(process.pid).find(({ command }) => /launch\.(R|py)/.test(command));
    process.kill(server!.pid, 'SIGKILL');
  },
});

describeContract('native R', native(rApp({ setup: R_HOLD })));
describeContract('native Python', native(pyApp({ setup: PYTHON_HOLD })));
describeContract('shinylive', {
  strategy: 'shinylive',
  write: (dir) => void writeSite(dir),
  loadsTheApp: false,
  async crash(running, { dir }) {
    fs.rmSync(path.join(dir, 'app.json'));
    await get(running, 'app.json').catch(() => {});
  },
});
