import fs from 'node:fs';
import path from 'node:path';
import { attempt } from '../../system/failure.js';
import { runCommand, taskOptions } from '../../system/run-command.js';
import type { TaskContext } from '../../system/task-context.js';

/** Where another machine can get this copy of shinydesk, if the way it was installed tells. */
export async function ownSource(root: string, context: TaskContext): Promise<string | undefined> {
  const git = async (...args: string[]) =>
    (await runCommand('git', ['-C', root, ...args], taskOptions(context))).stdout.trim();
  // Only a commit that the remote has is of use to another machine.
  const ofClone = async () =>
    `git+${await git('remote', 'get-url', 'origin')}#${await git('merge-base', 'HEAD', '@{upstream}')}`;
  const source = fs.existsSync(path.join(root, '.git')) ? await ofClone() : recordedByNpm(root);
  return publicForm(context.env.SHINYDESK_SOURCE || source);
}

function recordedByNpm(root: string): string | undefined {
  return attempt(() => {
    const record = fs.readFileSync(path.join(root, '..', '.package-lock.json'), 'utf8');
    const { packages } = JSON.parse(record) as { packages: Record<string, { resolved?: string }> };
    return packages[`node_modules/${path.basename(root)}`]?.resolved;
  });
}

/** As an https address with no password or token. A path of this computer has no such form. */
export function publicForm(source = ''): string | undefined {
  const [, kind = '', address = ''] = /^(git\+)?(.*)$/.exec(source) ?? [];
  const web = address.replace(/^(?:ssh:\/\/)?git@([\w.-]+)[:/]/, 'https://$1/');
  const url = URL.canParse(web) ? new URL(web) : undefined;
  if (url?.protocol !== 'https:' || url.search) return undefined;
  return `${kind}${url.origin}${url.pathname}${url.hash}`;
}
