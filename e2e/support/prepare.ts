import { electronExecutable } from './electron.js';
import { shinyPython } from './python.js';

await Promise.all([electronExecutable(), shinyPython()]);
