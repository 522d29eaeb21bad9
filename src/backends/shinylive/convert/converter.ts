import type { AppSpec, Manifest } from '../../../config/manifest.js';
import { withProxy } from '../../../packages/proxy.js';
import { adviceOf, titleOf } from '../../../shared/failure.js';
import { text } from '../../../shared/messages.js';
import { FailureError } from '../../../system/failure.js';
import { runCommand } from '../../../system/run-command.js';
import type { TaskContext } from '../../../system/task-context.js';
import { cannotConvert, converterFailed } from './failures.js';

export interface Conversion {
  app: AppSpec;
  manifest: Manifest;
  /** A private copy of the app, which the converter may add to. */
  source: string;
  /** May hold the pages of other apps already. */
  site: string;
  page: string;
}

/**
 * `file` is one of the tool's own, and changes when the tool is upgraded. A site that is not
 * complete is made again the next time.
 */
export type Converter = (
  conversion: Conversion,
  context: TaskContext,
) => Promise<{ file: string; warnings: string[]; isComplete?: boolean }>;

/** Runs Posit's tool to its end, and gives its standard output. */
export async function runConverter(
  { command, args, env }: { command: string; args: string[]; env: NodeJS.ProcessEnv },
  { app, source }: Conversion,
  context: TaskContext,
): Promise<string> {
  context.report({ detail: text('progress.converting', { app: app.name }) });
  const result = await runCommand(command, args, {
    resources: context.folders.resources,
    cwd: source,
    env: await withProxy(env, 'https://github.com/', context),
    signal: context.signal,
    onOutput(chunk) {
      context.log.output(chunk);
      const [, percent] = /\r(\d+)%, /.exec(chunk) ?? [];
      if (percent)
        context.report({
          detail: text('progress.downloading-shinylive'),
          percent: Number(percent),
        });
    },
  });
  if (result.code !== 0) throw converterFailed(app, result.error?.message ?? result.output);
  return result.stdout;
}

/** Adds the way out, another strategy, to a failure to get hold of the tool. */
export function orOtherStrategy<T>(app: AppSpec, obtaining: Promise<T>): Promise<T> {
  return obtaining.catch((error) => {
    if (!(error instanceof FailureError)) throw error;
    const cause = `Posit's shinylive tool could not be set up. ${titleOf(error.failure)}`;
    throw cannotConvert(app, cause, adviceOf(error.failure), error.failure.log);
  });
}
