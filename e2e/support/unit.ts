import path from 'node:path';
import { onTestFinished } from 'vitest';
import { defaultAnswer, type Progress, type Question } from '../../src/shared/states.js';
import type { TaskContext } from '../../src/system/task-context.js';
import { makeTempFolder, removeFolder, writeFiles, type Files } from './files.js';
import { resources } from './paths.js';

/** A folder with these files, removed after the test. */
export function tempFolder(files: Files = {}): string {
  const folder = makeTempFolder();
  onTestFinished(() => removeFolder(folder));
  return writeFiles(folder, files);
}

/** A context with folders of its own that gives default answers, and records what it is told. */
export function testContext(overrides: Partial<TaskContext> = {}) {
  const home = tempFolder();
  const controller = new AbortController();
  const progress: Progress[] = [];
  const questions: Question[] = [];
  const logged: string[] = [];
  const log = (text: string) => void logged.push(text);
  const context: TaskContext = {
    signal: controller.signal,
    report: (step) => void progress.push(step),
    ask(question) {
      questions.push(question);
      return Promise.resolve(defaultAnswer(question));
    },
    log: { debug: log, info: log, warn: log, error: log, output: log },
    folders: { resources, userData: path.join(home, 'data'), cache: path.join(home, 'cache') },
    env: process.env,
    fetch: (url, init) => fetch(url, init),
    ...overrides,
  };
  return { context, controller, progress, questions, logged };
}
