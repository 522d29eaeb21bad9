import fs from 'node:fs';
import path from 'node:path';
import { isFile, namesIn } from '../../system/files.js';

/** They hold the time of a build, and the folder on this machine that a package came from. */
const TRACES = ['uv_cache.json', 'uv_build.json', 'direct_url.json'];
/** A script's checksum covers the path of this machine's Python. */
const SCRIPT = /^"?(?:\.\.\/)*(?:bin|Scripts)\//;

/** Takes out of each package's metadata what differs between two installs of the same versions. */
export function forgetInstallation(library: string): void {
  for (const folder of namesIn(library).filter((name) => name.endsWith('.dist-info'))) {
    const record = path.join(library, folder, 'RECORD');
    if (!isFile(record)) continue;
    const traces = TRACES.map((name) => `${folder}/${name}`);
    for (const trace of traces) fs.rmSync(path.join(library, trace), { force: true });
    const isKept = (line: string) =>
      line && !SCRIPT.test(line) && !traces.some((trace) => line.startsWith(`${trace},`));
    const lines = fs.readFileSync(record, 'utf8').split(/\r?\n/).filter(isKept).sort();
    fs.writeFileSync(record, `${lines.join('\n')}\n`);
  }
}
