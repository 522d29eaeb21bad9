import path from 'node:path';
import { obtainRuntime } from '../../interpreters/download/obtain.js';
import { resolvePin } from '../../interpreters/download/resolve-pin.js';
import { findInterpreters } from '../../interpreters/find/find.js';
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
  const args = ['-I', path.join(context.folders.resources, 'default-index.py')];
  const options = taskOptions(context);
  const { code, stdout } = await runCommand(python ?? (await anyPython(context)), args, options);
  return code === 0 ? { ...settings, 'index-url': stdout } : settings;
}

async function anyPython(context: TaskContext): Promise<string> {
  const [found] = (await findInterpreters('python', context)).usable;
  if (found) return found.executable;
  const { platform, arch } = process;
  const request = { language: 'python', version: null, range: '', platform, arch } as const;
  const source = await resolvePin(request, false, context);
  return (await obtainRuntime('python', source, context)).executable;
}
