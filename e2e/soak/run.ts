import { nodeBinary, runNode } from '../../scripts/project.js';
import { setUpTests } from '../../scripts/set-up-tests.js';

process.env.SOAK_CYCLES ??= '200';
setUpTests('system');
runNode(nodeBinary('@playwright/test', 'playwright'), 'test', 'e2e/soak', ...process.argv.slice(2));
