import { spawn, type ChildProcessByStdio, type SpawnOptions } from 'node:child_process';
import path from 'node:path';
import type { Writable } from 'node:stream';
import { maskedDescriptors } from './descriptors.js';

/**
 * Starts a script that survives this process, and learns of its end when standard input closes.
 * `script` comes without its extension: there is a `.sh` and a `.ps1`.
 */
export function startOutlivingScript(
  script: string,
  args: string[],
  env: NodeJS.ProcessEnv,
): ChildProcessByStdio<Writable, null, null> {
  const launch = outlivingLaunch(process.platform, script, args, env);
  return spawn(launch.command, launch.args, {
    ...launch.options,
    // An AppImage, and the script in it, stays mounted for as long as some process holds its pipe.
    stdio: ['pipe', 'ignore', 'ignore', ...maskedDescriptors(launch.command, { keepPipes: true })],
  }) as ChildProcessByStdio<Writable, null, null>;
}

export function outlivingLaunch(
  platform: NodeJS.Platform,
  script: string,
  args: string[],
  env: NodeJS.ProcessEnv,
): { command: string; args: string[]; options: SpawnOptions } {
  if (platform === 'win32') return throughCmd([`${script}.ps1`, ...args], env);
  // Its own process group lets it survive whatever kills us, and `/` is never removed under it.
  const options = { env, cwd: '/', detached: true };
  return { command: '/bin/sh', args: [`${script}.sh`, ...args], options };
}

/**
 * Detached, PowerShell has no console and ends without running a line. Attached, it is in the job
 * that ends with this process. That job does not hold grandchildren, so cmd stands in between.
 */
function throughCmd(values: string[], env: NodeJS.ProcessEnv) {
  const lookUp = (name: RegExp) => Object.entries(env).find(([key]) => name.test(key))?.[1];
  const system = path.win32.join(lookUp(/^SystemRoot$/i) ?? 'C:\\Windows', 'System32');
  const powerShell = path.win32.join(system, 'WindowsPowerShell', 'v1.0', 'powershell.exe');
  // By variable, which cmd expands only once: a path may hold % or &.
  const variables = [powerShell, ...values].map((value, i) => [`SHINYDESK_WORD_${i}`, value]);
  const [program, ...words] = variables.map(([name, value]) => (value ? `"%${name}%"` : '""'));
  const flags = '-NoProfile -NonInteractive -InputFormat None -ExecutionPolicy Bypass -File';
  // PowerShell 7 leaves a module path behind whose modules this older one cannot load.
  const inherited = Object.entries(env).filter(([key]) => !/^PSModulePath$/i.test(key));
  return {
    command: path.win32.join(system, 'cmd.exe'),
    args: ['/d', '/v:off', '/s', '/c', `"${program} ${flags} ${words.join(' ')}"`],
    options: {
      env: Object.fromEntries([...inherited, ...variables]) as NodeJS.ProcessEnv,
      // Windows cannot remove a folder that some process works in.
      cwd: system,
      windowsHide: true,
      windowsVerbatimArguments: true,
    },
  };
}
