import { nodeBinary, runNode } from './project.js';
import { setUpTests } from './set-up-tests.js';

setUpTests();
runNode(nodeBinary('oxlint'), '--type-aware', '--deny-warnings');
runNode(nodeBinary('prettier'), '--check', '--log-level', 'warn', '.');
runNode(nodeBinary('typescript', 'tsc'), '-p', 'tsconfig.json');
runNode(nodeBinary('vitest'), 'run');
runNode(nodeBinary('@playwright/test', 'playwright'), 'test');
