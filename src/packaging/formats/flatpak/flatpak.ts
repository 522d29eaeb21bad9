import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Manifest } from '../../../config/manifest.js';
import { writeFile } from '../../file-tree.js';
import { keyFile } from '../../linux/desktop-entry.js';
import { LINUX_ARCH } from '../../linux/names.js';
import { FLATPAK_WITH_USB } from '../../permissions/mapping.js';
import { packageLimits } from '../../permissions/report.js';
import { runTool, type Tool } from '../../tools.js';
import { plainVersion } from '../../versions.js';
import { strategyRefusals } from '../confined-strategies.js';
import type { Format } from '../format.js';
import { flatpakSettings } from './settings.js';
import { writeSources, type Abilities } from './sources.js';
import { findAbilities, exportSigningKey, FLATHUB, requireRuntimes } from './toolchain.js';

const REPOSITORY = 'flatpak-repo';

const tool = (name: string): Tool => ({
  name,
  neededFor: 'the flatpak target',
  remedy: `On Linux, install it with "apt install ${name}" or "dnf install ${name}".`,
});

export const flatpak: Format = {
  tools: [tool('flatpak'), tool('flatpak-builder')],
  refusals: (manifest) =>
    strategyRefusals(manifest, 'a Flatpak', flatpakSettings(manifest).hasOwnInterpreter),
  warnings,
  async make(input, context) {
    const { manifest, work, out } = input;
    const settings = flatpakSettings(manifest);
    const { id, branch, name, isStockRuntime } = settings;
    const [arch, version] = [LINUX_ARCH[input.arch], plainVersion(manifest.version)];
    await requireRuntimes(settings, arch, context);
    const key = await exportSigningKey(manifest, work, context);
    const abilities = await findAbilities(context);
    for (const limit of limits(manifest, abilities)) context.log.warn(limit);

    const recipe = await writeSources(path.join(out, `flatpak-${arch}`), input, abilities, context);
    const repository = path.join(out, REPOSITORY);
    const signing = key ? [`--gpg-sign=${key.fingerprint}`] : [];
    const building = [
      ['--disable-download', '--disable-cache', '--disable-rofiles-fuse', `--arch=${arch}`],
      [`--state-dir=${path.join(work, 'state')}`, `--repo=${repository}`, ...signing],
      `--subject=${name} ${version}`,
    ].flat();
    await runTool('flatpak-builder', [...building, path.join(work, 'build'), recipe], context);
    const updating = ['build-update-repo', `--title=${name}`, ...signing, repository];
    await runTool('flatpak', updating, context);

    const { repo_url: servedAt } = manifest.config.flatpak;
    const reference = {
      Name: id,
      Branch: branch,
      Title: name,
      Url: servedAt ?? pathToFileURL(path.join(input.destination, REPOSITORY)).href,
      IsRuntime: 'false',
      RuntimeRepo: isStockRuntime && FLATHUB,
      GPGKey: key && fs.readFileSync(key.file, 'base64'),
    };
    writeFile(path.join(out, `${id}.flatpakref`), keyFile('Flatpak Ref', reference));

    context.report({ detail: 'Compressing the bundle, which takes a few minutes' });
    const bundle = path.join(out, `${settings.fileStem}-${version}-${arch}.flatpak`);
    const bundling = [
      `--arch=${arch}`,
      servedAt && `--repo-url=${servedAt}`,
      isStockRuntime && `--runtime-repo=${FLATHUB}`,
      key && `--gpg-keys=${key.file}`,
    ].filter((option) => typeof option === 'string');
    const args = ['build-bundle', ...bundling, repository, bundle, id, branch];
    await runTool('flatpak', args, context);
    return { path: bundle };
  },
};

function warnings({ config }: Manifest): string[] {
  const { base, repo_url: servedAt, gpg_key: key } = config.flatpak;
  return [
    base === 'none' &&
      "With flatpak.base: none there is no zypak, so Chromium's own sandbox is off, and Flatpak's is the only one.",
    config.updates.enabled &&
      !servedAt &&
      `A Flatpak updates from its repository. Set flatpak.repo_url to where you will serve ${REPOSITORY}.`,
    servedAt !== null &&
      !key &&
      !config.signing.linux.gpg_sign &&
      'The Flatpak repository is not signed, so it can be installed only with --user, and its updates are not verified. Set flatpak.gpg_key.',
  ].filter((each) => each !== false);
}

function limits({ config }: Manifest, { knowsUsb, composesAppStream }: Abilities): string[] {
  const lacksUsb = config.permissions.usb.length > 0 && !knowsUsb;
  return [
    ...packageLimits(config, 'flatpak').map(({ key, message }) => `${key} ${message}`),
    lacksUsb &&
      `permissions.usb needs Flatpak ${FLATPAK_WITH_USB} or later to build. With this one, add --device=all to flatpak.finish_args, which shows every device to the app.`,
    !composesAppStream &&
      'This flatpak-builder is too old to make the catalogue data that software centres list. The app installs and runs without it.',
  ].filter((each) => each !== false);
}
