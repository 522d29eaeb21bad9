import fs from 'node:fs';
import path from 'node:path';
import { LANGUAGE_NAME, type Language } from '../../shared/states.js';
import { cachedFolder } from '../../system/cache.js';
import { downloadFile } from '../../system/download/download-file.js';
import { badArchive, wrongSum } from '../../system/download/failures.js';
import { isWebAddress, printable } from '../../system/download/secure-fetch.js';
import { FailureError, failureError } from '../../system/failure.js';
import { hashFile, isFile } from '../../system/files.js';
import type { TaskContext } from '../../system/task-context.js';
import { unpackArchive } from '../../system/unpack/unpack.js';
import { interpreterPath, rHome, runtimeLabel, type DownloadSource } from './layout.js';

/** Puts a checked and unpacked runtime at `folder`, unless another process does so first. */
export async function installRuntime(
  language: Language,
  { url, sha256, version }: DownloadSource,
  { folder, platform }: { folder: string; platform: NodeJS.Platform },
  context: TaskContext,
): Promise<void> {
  const label = runtimeLabel(language, version);
  const origin = printable(url);
  const interpreter = interpreterPath(language, platform);
  const isWhole = (root: string) => fs.existsSync(path.join(root, interpreter));

  await cachedFolder({ path: folder, label, isWhole }, context, async (fresh, locked, work) => {
    const downloaded = path.join(work, 'archive');
    const archive = isWebAddress(url) ? downloaded : url;
    if (archive === downloaded) await downloadFile({ url, file: archive, label, sha256 }, locked);
    else await checkLocalArchive(archive, sha256, label);
    try {
      const unpacking = { archive, destination: fresh, label, origin, stripTopFolder: true };
      await unpackArchive(unpacking, locked);
      if (!isWhole(fresh)) {
        const cause = `it holds no ${interpreter}, so it is no ${LANGUAGE_NAME[language]} for ${platform === process.platform ? 'this' : 'that'} system.`;
        throw badArchive(label, origin, cause);
      }
    } catch (error) {
      // After a full disk or a cancellation the archive is still good.
      if (error instanceof FailureError) fs.rmSync(downloaded, { force: true });
      throw error;
    }
    if (language === 'r') allowOtherLibraries(rHome(fresh));
  });
}

export async function checkLocalArchive(file: string, sha256: string, label: string) {
  if (!isFile(file)) {
    const log = `${file}: no such file.`;
    throw failureError('archive-missing', { what: label, advice: 'advice.archive-missing', log });
  }
  const actual = await hashFile(file);
  if (actual !== sha256) throw wrongSum(label, file, sha256, actual);
}

/** portable-r's site profile drops each library but R's own, and with it an app's packages. */
function allowOtherLibraries(home: string): void {
  const profile = path.join(home, 'etc', 'Rprofile.site');
  if (!fs.existsSync(profile)) return;
  const text = fs.readFileSync(profile, 'latin1');
  const mended = text.replaceAll('.libPaths(.Library)', 'invisible()');
  if (mended !== text) fs.writeFileSync(profile, mended, 'latin1');
}
