import { checkOtherLanguages } from './check-other-languages.js';
import { nodeBinary, runNode } from './project.js';
import { setUpTests } from './set-up-tests.js';

setUpTests();
runNode(nodeBinary('oxlint'), '--type-aware', '--deny-warnings');
runNode(nodeBinary('prettier'), '--check', '--log-level', 'warn', '.');
runNode(nodeBinary('typescript', 'tsc'), '-p', 'tsconfig.json');
// Their findings are the same everywhere, and Linux is where their tools are installed.
if (process.platform === 'linux') await checkOtherLanguages();
runNode(nodeBinary('vitest'), 'run');
runNode(nodeBinary('@playwright/test', 'playwright'), 'test');
