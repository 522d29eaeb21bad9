import type { Entry } from '../../config/manifest.js';
import { quarto, rMarkdown } from './documents.js';
import { file } from './file.js';
import type { AppForm } from './form.js';
import { pythonModule } from './python-module.js';
import { rPackage } from './r-package.js';
import { rhino } from './rhino.js';
import { site } from './site.js';
import { uiServer } from './ui-server.js';

/** Every app form. Of two that a folder holds in one language, the earlier counts, as in Shiny. */
export const FORMS: AppForm[] = [
  site,
  rhino,
  rMarkdown,
  quarto,
  uiServer,
  pythonModule,
  file,
  rPackage,
];

export function formOf({ entry }: { entry: Entry }): AppForm {
  const form = FORMS.find(({ kind }) => kind === entry.kind);
  if (!form) throw new Error(`This version of shinydesk knows no app form "${entry.kind}".`);
  return form;
}
