import { newerRSystem } from './newer-r.js';

await newerRSystem();
