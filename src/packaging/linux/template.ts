import fs from 'node:fs';
import path from 'node:path';
import type { TaskContext } from '../../system/task-context.js';

/** A file of resources/packaging with each `@NAME@` filled. Only ids and paths may go into code. */
export function fillTemplate(
  name: string,
  values: Record<string, string>,
  { folders }: Pick<TaskContext, 'folders'>,
): string {
  const text = fs.readFileSync(path.join(folders.resources, 'packaging', name), 'utf8');
  return text.replaceAll(/@([A-Z]+)@/g, (_, key: string) => {
    const value = values[key] ?? '';
    if (!/^[\w./-]+$/.test(value)) throw new Error(`${name} cannot take "${value}" as ${key}.`);
    return value;
  });
}
