import fs from 'node:fs';
import { descendantsOf } from '../e2e/support/processes.js';

const numberIn = (file: string, label: string) =>
  Number(new RegExp(`^${label}:\\s+(\\d+)`, 'm').exec(fs.readFileSync(file, 'utf8'))?.[1] ?? 0);

/** The proportional set size of a process and its descendants, in MB. */
export function treeMemory(pid: number): number {
  const pids = [pid, ...descendantsOf(pid).map((each) => each.pid)];
  return pids.reduce((sum, each) => sum + numberIn(`/proc/${each}/smaps_rollup`, 'Pss'), 0) / 1024;
}

/** How often a process's main thread has woken. A polling timer shows here. */
export const wakeUps = (pid: number): number =>
  numberIn(`/proc/${pid}/status`, 'voluntary_ctxt_switches');
