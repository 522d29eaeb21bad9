import { bareDesktop } from './bare-desktop.js';

await bareDesktop();
