import type { AppSpec } from '../../../config/manifest.js';
import { relativePath } from '../../../project/forms/files.js';
import { ownFolder } from '../../../project/forms/form.js';
import { formOf } from '../../../project/forms/index.js';
import { pathsAbove } from '../../../project/paths-above.js';

/** The app's file for each name that Shinylive starts, or a clause that says why it cannot. */
export function shinyliveEntry(app: AppSpec): Record<string, string> | string {
  const names = formOf(app).shinyliveFiles(app);
  const [above] = typeof names !== 'string' && app.entry.folder ? pathsAbove(app) : [];
  if (!above) return names;
  const place = `${relativePath(app.dir, above.file)}:${above.line}`;
  return `${place} uses ${relativePath(ownFolder(app), above.target)}, and Shinylive holds only the app's own folder`;
}
