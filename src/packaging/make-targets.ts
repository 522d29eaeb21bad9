import fs from 'node:fs';
import path from 'node:path';
import { move } from '../system/moving.js';
import type { TaskContext } from '../system/task-context.js';
import { describeMachine, type Target } from './build.js';
import { isMadeByBuilder, pack, type PackInput } from './builder/pack.js';
import type { FormatInput } from './formats/format.js';
import { FORMATS } from './formats/index.js';
import { loadAppIcon } from './icons/app-icon.js';
import { sizesOf, type Sizes } from './sizes.js';
import type { Release } from './update-feed.js';

/** Makes the targets of one platform and processor, in the folder `out`. */
export async function makeTargets(
  input: Omit<PackInput, 'icon'> & Pick<FormatInput, 'out' | 'destination'>,
  context: TaskContext,
): Promise<{ releases: Release[]; sizes: Sizes }> {
  const { manifest, build, electron, out } = input;
  const { platform, arch, targets } = build;
  const detail = `Packaging Electron ${electron.version} for ${describeMachine(build)}`;
  context.report({ detail });
  const icon = loadAppIcon(manifest, platform, context);
  const packed = await pack({ ...input, icon }, context);
  const { folder: appFolder, executable } = packed;
  const built = packed.files.filter((file) => !file.endsWith('.yml'));
  for (const file of built) await move(file, path.join(out, path.basename(file)));
  const unpacked = path.join(out, `${manifest.slug}-${platform}-${arch}`);

  async function make(target: Target) {
    if (target === 'dir') return { path: path.join(unpacked, executable) };
    if (isMadeByBuilder(target, platform)) {
      const file = built.find((each) => each.endsWith(target === 'nsis' ? '.exe' : `.${target}`));
      if (file) return { path: path.join(out, path.basename(file)) };
      throw new Error(`electron-builder made no ${target}.`);
    }
    const format = FORMATS[target];
    if (!format) throw new Error(`There is no way to make the target ${target}.`);
    context.report({ detail: `Making the ${target}` });
    const work = fs.mkdtempSync(path.join(input.work, 'format-'));
    return format.make({ ...input, platform, arch, appFolder, executable, icon, work }, context);
  }

  const releases: Release[] = [];
  for (const target of targets) releases.push({ target, platform, arch, ...(await make(target)) });
  const sizes = sizesOf(appFolder, input.payload, build);
  if (targets.includes('dir')) await move(appFolder, unpacked);
  return { releases, sizes };
}
