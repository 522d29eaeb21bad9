import { readPyproject } from '../pyproject.js';
import { readRequirementsFile } from '../requirements-file.js';
import { condaEnvironment, readCondaExport } from './conda.js';
import { connectManifest } from './connect-manifest.js';
import type { ListFormat } from './list.js';
import { pipfile, pipfileLock } from './pipfile.js';
import { poetryLock } from './poetry-lock.js';
import { pylock } from './pylock.js';
import { uvLock } from './uv-lock.js';

/** Every format of a Python package list. Of two in one folder, the earlier counts. */
export const PYTHON_LISTS: ListFormat[] = [
  uvLock,
  poetryLock,
  pylock,
  pipfileLock,
  {
    names: ['requirements.txt'],
    read: (file, problems) =>
      readCondaExport(file, problems) ?? readRequirementsFile(file, problems),
    isStandard: true,
  },
  { names: ['pyproject.toml'], read: readPyproject, isStandard: true },
  pipfile,
  condaEnvironment,
  connectManifest,
];
