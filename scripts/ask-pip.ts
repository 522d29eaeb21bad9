import { spawnSync } from 'node:child_process';
import path from 'node:path';
import { root } from './project.js';

/** The first Python on PATH that has pip, and that pip's default index. */
export function askPip(): { python: string; index: string } | undefined {
  for (const python of ['python3', 'python', 'py']) {
    const script = path.join(root, 'resources', 'default-index.py');
    const { status, stdout } = spawnSync(python, ['-I', script], { encoding: 'utf8' });
    if (status === 0) return { python, index: stdout.trim() };
  }
  return undefined;
}
