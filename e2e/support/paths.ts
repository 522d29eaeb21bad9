import path from 'node:path';
import { root } from '../../scripts/project.js';
import { cacheFolder } from '../../src/system/folders.js';

export { root };
export const resources = path.join(root, 'resources');

/** Slow test parts, kept between runs and outside the checkout. */
export const rigFolder = process.env.SHINYDESK_RIG ?? `${cacheFolder()}-tests`;
