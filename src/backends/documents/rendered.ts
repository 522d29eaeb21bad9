import path from 'node:path';
import type { AppSpec, Manifest } from '../../config/manifest.js';
import { peek } from '../../project/forms/files.js';
import { ownFolder } from '../../project/forms/form.js';
import { formOf } from '../../project/forms/index.js';

// A learnr tutorial renders each exercise that is submitted. A sourced file may render anything.
const MAY_CALL_PANDOC = /\b(?:render|source)\(|pandoc|learnr|saveWidget/;

/** The app with its page rendered, which spares its users pandoc unless its own code calls that. */
export function asRendered(app: AppSpec, { config }: Manifest): AppSpec {
  const callsPandoc = formOf(app)
    .startFiles(app)
    .some((name) => MAY_CALL_PANDOC.test(peek(path.join(ownFolder(app), name))));
  const pandoc = app.dependencies.pandoc && (config.dependencies.pandoc ?? callsPandoc);
  return {
    ...app,
    entry: { ...app.entry, isRendered: true },
    dependencies: { ...app.dependencies, pandoc },
  };
}
