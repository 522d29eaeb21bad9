import fs from 'node:fs';
import path from 'node:path';

/** The top of the git repository that holds a folder, if one does. */
export function repositoryOf(folder: string): string | undefined {
  if (fs.existsSync(path.join(folder, '.git'))) return folder;
  return path.dirname(folder) === folder ? undefined : repositoryOf(path.dirname(folder));
}
