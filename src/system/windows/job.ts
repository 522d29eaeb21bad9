import { setTimeout as delay } from 'node:timers/promises';
import { textIn, type WindowsApi } from './api.js';

// Sizes and offsets are those of 64-bit Windows.
const LIMITS = { kind: 9, size: 144, flags: 16 };
const ACCOUNTING = { kind: 1, size: 48, activeProcesses: 40 };
const PROCESS_ENTRY = { size: 568, pid: 8, parent: 32, name: 44 };
const KILL_ON_JOB_CLOSE = 0x2000;
const SNAPSHOT_OF_PROCESSES = 2;
/** To terminate, to set quotas, and to query. */
const PROCESS_RIGHTS = 0x1 | 0x100 | 0x1000;

const ENDING_MS = 5000;
const POLL_MS = 10;

/**
 * Holds a process tree in job objects that nothing can break away from. Only this process has
 * their handles, so Windows ends the tree when this process ends, however it does.
 */
export class JobTree {
  #jobs: number[] = [];

  constructor(private readonly api: WindowsApi) {}

  /** Whether Windows has let us hold the tree. */
  get isHeld(): boolean {
    return this.#jobs.length > 0;
  }

  /** Node cannot start a process suspended, so this also takes in what the root began meanwhile. */
  hold(rootPid: number): void {
    const rootBorn = this.#take(rootPid, 0n);
    if (rootBorn === undefined) return;
    const births = new Map([[rootPid, rootBorn]]);
    for (let known = 0; known < births.size;) {
      known = births.size;
      for (const { pid, parent } of listProcesses(this.api)) {
        const parentBorn = births.get(parent);
        if (parentBorn === undefined || births.has(pid)) continue;
        const born = this.#take(pid, parentBorn);
        if (born !== undefined) births.set(pid, born);
      }
    }
  }

  /** Resolves once the processes are gone, as their files stay locked until then. */
  async end(): Promise<void> {
    const jobs = this.#jobs;
    for (const job of jobs) this.api.TerminateJobObject(job, 1);
    const deadline = Date.now() + ENDING_MS;
    while (jobs.some((job) => this.#isActive(job)) && Date.now() < deadline) await delay(POLL_MS);
    for (const job of jobs) this.api.CloseHandle(job);
  }

  /** Gives the time of the process's birth. One older than its parent names a reused id. */
  #take(pid: number, parentBorn: bigint): bigint | undefined {
    const { api } = this;
    const handle = api.OpenProcess(PROCESS_RIGHTS, 0, pid);
    if (!handle) return undefined;
    try {
      const [created, unused] = [Buffer.alloc(8), Buffer.alloc(8)];
      if (!api.GetProcessTimes(handle, created, unused, unused, unused)) return undefined;
      const born = created.readBigUInt64LE();
      if (born < parentBorn) return undefined;
      if (!this.#jobs.some((job) => this.#isIn(job, handle))) this.#addJobFor(handle);
      return born;
    } finally {
      api.CloseHandle(handle);
    }
  }

  /** A new one each time: a process that is in some other job can join only an empty one. */
  #addJobFor(handle: number): void {
    const { api } = this;
    const job = api.CreateJobObjectW(null, null);
    if (!job) return;
    const limits = Buffer.alloc(LIMITS.size);
    limits.writeUInt32LE(KILL_ON_JOB_CLOSE, LIMITS.flags);
    const isSet = api.SetInformationJobObject(job, LIMITS.kind, limits, LIMITS.size);
    if (isSet && api.AssignProcessToJobObject(job, handle)) this.#jobs.push(job);
    else api.CloseHandle(job);
  }

  #isIn(job: number, handle: number): boolean {
    const answer = Buffer.alloc(4);
    this.api.IsProcessInJob(handle, job, answer);
    return answer.readInt32LE() !== 0;
  }

  #isActive(job: number): boolean {
    const counts = Buffer.alloc(ACCOUNTING.size);
    this.api.QueryInformationJobObject(job, ACCOUNTING.kind, counts, ACCOUNTING.size, null);
    return counts.readUInt32LE(ACCOUNTING.activeProcesses) > 0;
  }
}

export function listProcesses(api: WindowsApi): { pid: number; parent: number; name: string }[] {
  const snapshot = api.CreateToolhelp32Snapshot(SNAPSHOT_OF_PROCESSES, 0);
  if (snapshot === -1) return [];
  const entry = Buffer.alloc(PROCESS_ENTRY.size);
  entry.writeUInt32LE(PROCESS_ENTRY.size);
  const found = [];
  let hasEntry = api.Process32FirstW(snapshot, entry);
  for (; hasEntry; hasEntry = api.Process32NextW(snapshot, entry)) {
    found.push({
      pid: entry.readUInt32LE(PROCESS_ENTRY.pid),
      parent: entry.readUInt32LE(PROCESS_ENTRY.parent),
      name: textIn(entry.subarray(PROCESS_ENTRY.name)),
    });
  }
  api.CloseHandle(snapshot);
  return found;
}
