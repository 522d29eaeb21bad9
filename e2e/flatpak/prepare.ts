import { runtimeInstallation } from './runtime.js';

await runtimeInstallation();
