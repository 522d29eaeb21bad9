import path from 'node:path';
import type { AppSpec, Manifest } from '../../config/manifest.js';
import { prepareRuntime } from '../../packages/prepare.js';
import { ownFolder } from '../../project/forms/form.js';
import { formOf } from '../../project/forms/index.js';
import { messageOf } from '../../system/failure.js';
import { runCommand, taskOptions } from '../../system/run-command.js';
import type { TaskContext } from '../../system/task-context.js';
import { asRendered } from './rendered.js';

/**
 * Renders each prerendered R Markdown document in an export's copy, with the author's R. One that
 * cannot be rendered here still works: each start renders it.
 */
export async function renderRMarkdown(
  manifest: Manifest,
  copyOf: (file: string) => string,
  context: TaskContext,
): Promise<Manifest> {
  const apps = [...manifest.apps];
  for (const [index, app] of apps.entries()) {
    const rendering = formOf(app).rendering?.(app);
    if (rendering?.by !== 'rmarkdown') continue;
    context.report({ detail: `Rendering ${rendering.source}` });
    try {
      await render(copyOf(path.join(ownFolder(app), rendering.source)), app, manifest, context);
      apps[index] = asRendered(app, manifest);
    } catch (error) {
      context.signal.throwIfAborted();
      context.log.warn(
        `${rendering.source} could not be rendered here, so each start will render it, with pandoc. Try the export with "shinydesk verify". The cause: ${messageOf(error)}`,
      );
    }
  }
  return { ...manifest, apps };
}

async function render(file: string, app: AppSpec, manifest: Manifest, context: TaskContext) {
  const { executable, env } = await prepareRuntime(app, manifest, context);
  const script = path.join(context.folders.resources, 'render-document.R');
  const { code, error, output } = await runCommand(executable, [script], {
    ...taskOptions(context),
    env: {
      ...env,
      ...manifest.config.desktop.env,
      SHINYDESK_ENTRY: file,
      SHINYDESK_RESOURCES: context.folders.resources,
    },
    cwd: app.dir,
    privateTemp: true,
  });
  if (code !== 0) throw error ?? new Error(output.trim().slice(-1000));
}
