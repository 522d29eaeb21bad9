import path from 'node:path';
import type { AppSpec, Manifest } from '../../config/manifest.js';
import type { Problem } from '../../config/problem.js';
import { pandocLocations } from '../../packages/pandoc.js';
import { ownFolder } from '../../project/forms/form.js';
import { formOf } from '../../project/forms/index.js';
import type { LoadOptions } from '../../project/load-project.js';
import { isFile, statOf } from '../../system/files.js';
import { runCommand, taskOptions } from '../../system/run-command.js';
import { findProgram, homeFolder, pathFolders } from '../../system/search-path.js';
import type { TaskContext } from '../../system/task-context.js';
import { ToolError } from '../../system/tool-error.js';
import { asRendered } from './rendered.js';

// A checkout writes its files one after the other, in no useful order.
const SAME_TIME_MS = 2000;
const INSTALL = 'Install Quarto from https://quarto.org, or set QUARTO_PATH to its program.';

/** What follows where a document needs Quarto and this computer has none. */
export function quartoProblems(app: AppSpec, purpose: LoadOptions['purpose']): Problem[] {
  const document = documentOf(app);
  if (!document || document.isCurrent || findQuarto(process.env)) return [];
  const problem = (severity: Problem['severity'], message: string) => [
    { severity, file: document.source, message: `${message} ${INSTALL}` },
  ];
  if (isFile(document.output))
    return problem('warning', 'This has changed since it was rendered, and the old page is used.');
  if (app.language === 'python' || purpose === 'export')
    return problem('error', 'Quarto must render this document, and is not on this computer.');
  return problem(
    'warning',
    "Quarto is not on this computer, so this opens without Quarto's layout, and cannot be exported.",
  );
}

/** Renders each Quarto document that has changed, in its own folder as `quarto render` does. */
export async function renderQuarto(manifest: Manifest, context: TaskContext): Promise<Manifest> {
  const apps: AppSpec[] = [];
  for (const app of manifest.apps) {
    const document = documentOf(app);
    const quarto = document && !document.isCurrent && findQuarto(context.env);
    if (quarto) await render(quarto, document, context);
    apps.push(document && isFile(document.output) ? asRendered(app, manifest) : app);
  }
  return { ...manifest, apps };
}

type Document = NonNullable<ReturnType<typeof documentOf>>;

function documentOf(app: AppSpec) {
  const rendering = formOf(app).rendering?.(app);
  if (rendering?.by !== 'quarto') return undefined;
  const source = path.join(ownFolder(app), rendering.source);
  const output = path.join(ownFolder(app), rendering.output);
  const timeOf = (file: string) => statOf(file)?.mtimeMs ?? -Infinity;
  return { source, output, isCurrent: timeOf(output) + SAME_TIME_MS >= timeOf(source) };
}

async function render(quarto: string, { source, output }: Document, context: TaskContext) {
  const name = path.basename(source);
  context.report({ detail: `Rendering ${name} with Quarto` });
  const options = { ...taskOptions(context), cwd: path.dirname(source) };
  const result = await runCommand(quarto, ['render', source], options);
  if (result.code !== 0) {
    const message = `Quarto could not render ${source}. The details name the cause. Mend it, then try again.`;
    throw new ToolError(message, result.error?.message ?? result.output);
  }
  if (!isFile(output)) {
    throw new Error(
      `Quarto rendered ${name}, but did not write ${output}. Remove output-file and output-dir from the document and from _quarto.yml.`,
    );
  }
}

/** Quarto's own installer, RStudio and Positron each keep it just above their pandoc. */
function findQuarto(env: NodeJS.ProcessEnv): string | undefined {
  if (env.QUARTO_PATH) return [path.resolve(env.QUARTO_PATH)].find(isFile);
  const installed = pandocLocations(process.platform, process.arch, env, homeFolder(env))
    .map((pandoc) => path.dirname(pandoc))
    .filter((folder) => path.basename(folder) === 'tools')
    .map((folder) => path.dirname(folder));
  return findProgram('quarto', [...pathFolders(env), ...installed]);
}
