import { windowsElectron, windowsNode, windowsPythonArchive, windowsShinyPython } from './parts.js';
import { freshPrefix } from './wine.js';

await Promise.all([
  freshPrefix(),
  windowsElectron(),
  windowsNode(),
  windowsPythonArchive(),
  windowsShinyPython(),
]);
