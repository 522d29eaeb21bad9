import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Manifest } from '../../../config/manifest.js';
import { writeFile } from '../../../system/file-tree.js';
import { keyFile } from '../../linux/desktop-entry.js';
import { LINUX_ARCH, summaryOf } from '../../linux/names.js';
import {
  screenshotWarnings,
  withScreenshotsBelow,
  writeScreenshots,
} from '../../linux/screenshots.js';
import { limitsOfOldFlatpak, packageLimits } from '../../permissions/report.js';
import { runTool, type Tool } from '../../tools.js';
import { plainVersion } from '../../versions.js';
import { strategyRefusals } from '../confined-strategies.js';
import type { Format } from '../format.js';
import { continueRepository, REPOSITORY, updateRepository } from './repository.js';
import { flatpakSettings } from './settings.js';
import { writeSources } from './sources.js';
import { exportSigningKey, findFlatpakVersion, FLATHUB, requireRuntimes } from './toolchain.js';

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
    const builtWith = await findFlatpakVersion(context);
    const limits = [
      ...packageLimits(manifest.config, 'flatpak').map((each) => `${each.key} ${each.message}`),
      ...limitsOfOldFlatpak(manifest.config, builtWith),
    ];
    for (const limit of limits) context.log.warn(limit);

    const recipe = await writeSources(path.join(out, `flatpak-${arch}`), input, builtWith, context);
    const repository = path.join(out, REPOSITORY);
    const published = path.join(input.destination, REPOSITORY);
    const advice = continueRepository(published, repository, settings.idsOfProfiles)
      ? `If the earlier export's ${published} is damaged, remove it and export again. The output follows.`
      : undefined;
    const signing = key ? [`--gpg-sign=${key.fingerprint}`] : [];
    const building = [
      ['--disable-download', '--disable-cache', '--disable-rofiles-fuse', `--arch=${arch}`],
      [`--state-dir=${path.join(work, 'state')}`, `--repo=${repository}`, ...signing],
      `--subject=${name} ${version}`,
    ].flat();
    await runTool('flatpak-builder', [...building, path.join(work, 'build'), recipe], context, {
      advice,
    });
    context.report({ detail: 'Making the deltas that keep downloads small' });
    await updateRepository(repository, { title: manifest.name, signing }, context);

    const { repo_url: servedAt } = manifest.config.flatpak;
    const listed = withScreenshotsBelow(manifest, servedAt);
    if (listed !== manifest) writeScreenshots(repository, listed);
    const remote = {
      Title: manifest.name,
      Url: servedAt ?? pathToFileURL(published).href,
      Comment: summaryOf(manifest),
      Homepage: manifest.config.app.homepage ?? undefined,
      GPGKey: key && fs.readFileSync(key.file, 'base64'),
    };
    writeFile(path.join(out, `${manifest.slug}.flatpakrepo`), keyFile('Flatpak Repo', remote));
    const reference = {
      ...remote,
      Name: id,
      Branch: branch,
      Title: name,
      IsRuntime: 'false',
      RuntimeRepo: isStockRuntime && FLATHUB,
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

function warnings(manifest: Manifest): string[] {
  const { config } = manifest;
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
    ...screenshotWarnings(withScreenshotsBelow(manifest, servedAt)),
  ].filter((each) => each !== false);
}
