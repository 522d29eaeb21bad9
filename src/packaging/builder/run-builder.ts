import fs from 'node:fs';
import path from 'node:path';
import type { TaskContext } from '../../system/task-context.js';
import { runTool } from '../tools.js';

type Task = 'pack' | 'appImageTools' | 'appendBlockMap';

/** Runs a task of resources/packaging/builder.cjs in the folder `cwd`, and gives its result. */
export async function runBuilder<Result>(
  task: Task,
  input: object,
  context: TaskContext,
  options: { cwd: string; env?: NodeJS.ProcessEnv },
): Promise<Result> {
  const script = path.join(context.folders.resources, 'packaging', 'builder.cjs');
  const inputFile = path.join(options.cwd, `${task}-input.json`);
  const resultFile = path.join(options.cwd, `${task}-result.json`);
  fs.writeFileSync(inputFile, JSON.stringify(input));
  await runTool(process.execPath, [script, task, inputFile, resultFile], context, {
    ...options,
    title: 'electron-builder failed.',
    onOutput(text) {
      for (const [, step = ''] of text.matchAll(/• (downloading|signing|building) /g)) {
        context.report({ detail: `electron-builder is ${step}` });
      }
    },
  });
  return JSON.parse(fs.readFileSync(resultFile, 'utf8')) as Result;
}
