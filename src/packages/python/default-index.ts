import path from 'node:path';
import { findInterpreters } from '../../interpreters/find/find.js';
import { builtDefaultIndex } from '../../project/needs/built-index.js';
import { runCommand, taskOptions } from '../../system/run-command.js';
import type { TaskContext } from '../../system/task-context.js';
import { isOn, type PipSettings } from './pip-settings.js';

/** Where no index is configured, fills in pip's own default, for the wheels that we fetch ourselves. */
export async function withDefaultIndex(
  settings: PipSettings,
  context: TaskContext,
  python?: string,
): Promise<PipSettings> {
  if (settings['index-url'] || isOn(settings['no-index'])) return settings;
  const built = builtDefaultIndex();
  if (!python && built) return { ...settings, 'index-url': built };
  const asked = python ?? (await findInterpreters('python', context)).usable[0]?.executable;
  const args = ['-I', path.join(context.folders.resources, 'default-index.py')];
  const answer = asked ? await runCommand(asked, args, taskOptions(context)) : undefined;
  const index = answer?.code === 0 ? answer.stdout : built;
  return index ? { ...settings, 'index-url': index } : settings;
}
