import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { runCommand } from '../../../system/run-command.js';
import type { StartContext } from '../../backend.js';
import { Grants, type Access, type Mount } from '../../confined/grants.js';
import type { GrantedFolder } from '../../confined/permitted-folders.js';
import type { Bubblewrap } from './bubblewrap.js';

const INSIDE = '/shinydesk/picked';

// A mount reaches the sandbox as it is made, so it is made read-only elsewhere first.
const MOUNT = `mount --rbind "$1" "$2" &&
{ [ "$4" = write ] || mount -o remount,bind,ro "$2"; } && mount --rbind "$2" "$3"`;

/**
 * Brings what the user picks into a running sandbox. Folders and opened files are mounted where
 * the system allows it. The rest goes by copy, as for a container: a file that is to be saved may
 * not exist yet, or the app may replace it, and a mount allows neither.
 */
export function pickedPaths(
  state: string,
  usable: GrantedFolder[],
  { enter }: Bubblewrap,
  context: StartContext,
) {
  const picked = path.join(state, 'picked');
  fs.mkdirSync(picked);
  const mounted = new Map<string, string>();

  async function mount(target: string, access: string, command: string[]): Promise<string> {
    const id = randomBytes(4).toString('hex');
    const name = path.basename(target) || 'root';
    const points = [path.join(state, id), path.join(picked, id, name)];
    for (const point of points) {
      fs.mkdirSync(path.dirname(point), { recursive: true });
      if (fs.statSync(target).isDirectory()) fs.mkdirSync(point);
      else fs.writeFileSync(point, '');
    }
    const [program, ...args] = [...command, '/bin/sh', '-c', MOUNT, 'mount'];
    const { code, output } = await runCommand(program, [...args, target, ...points, access], {
      resources: context.folders.resources,
      env: context.env,
    });
    if (code !== 0) throw new Error(`${target} could not be shown to the app: ${output.trim()}`);
    return path.join(INSIDE, id, name);
  }

  async function mountOnce(real: string, access: Access, command: (pid: string) => string[]) {
    // The key holds the inode, because a file that was replaced since needs a new mount.
    const key = `${access}:${fs.statSync(real).ino}:${real}`;
    const pid = fs.readFileSync(path.join(state, 'pid'), 'utf8').trim();
    const seenAs = mounted.get(key) ?? (await mount(real, access, command(pid)));
    mounted.set(key, seenAs);
    return seenAs;
  }

  const inPlace = usable.map((each) => ({ ...each, host: each.path, container: each.path }));
  const grants = new Grants(
    state,
    inPlace,
    context,
    enter && ((real, access) => mountOnce(real, access, enter)),
  );
  const mounts: Mount[] = [...grants.mounts, { host: picked, container: INSIDE, readOnly: true }];
  return {
    mounts,
    close: () => grants.close(),
    grant: (target: string, access: Access) => grants.grant(target, access),
  };
}
