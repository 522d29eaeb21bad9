import { rApp } from '../../e2e/support/apps.js';
import { describeContract, R_HOLD } from '../../e2e/support/backend-contract.js';
import { writeFiles } from '../../e2e/support/files.js';

describeContract('container', {
  strategy: 'container',
  write: (dir) => void writeFiles(dir, rApp({ setup: R_HOLD })),
  loadsTheApp: true,
  crash: async (_running, { podman, containers }) => podman!.run('kill', ...(await containers())),
});
