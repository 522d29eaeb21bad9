import path from 'node:path';
import { isLoopback } from '../system/loopback.js';
import type { KeyReport } from './key-report.js';
import { checkPermissions } from './permissions.js';
import { quote } from './problem.js';
import type { Config } from './schema.js';
import { isSlug, slugOf } from './slug.js';

/** What the schema cannot say of one value alone. */
export function checkRules(config: Config, report: KeyReport): void {
  const { app, installer, logging, desktop } = config;
  if (!isSlug(app.slug)) {
    report.error(
      'app.slug',
      `must be up to 64 lower-case letters, digits and hyphens, not ${quote(app.slug)}. Try "${slugOf(app.slug)}".`,
    );
  }
  if (installer.allow_to_change_installation_directory && installer.one_click) {
    report.error(
      'installer.allow_to_change_installation_directory',
      'needs the wizard. Set installer.one_click to false.',
    );
  }
  if (
    logging.log_dir &&
    !path.win32.isAbsolute(logging.log_dir) &&
    !logging.log_dir.startsWith('~')
  ) {
    report.warn(
      'logging.log_dir',
      'is relative, so it is taken from the data folder of each user. Give an absolute path, or one that starts with ~.',
    );
  }
  desktop.allowed_origins.forEach((origin, index) => {
    if (isPlainHttp(origin))
      report.warn(
        `desktop.allowed_origins.${index}`,
        'is plain http, so others on the network can read a sign-in. Use https.',
      );
  });
  for (const section of ['desktop', 'container'] as const) {
    for (const name of Object.keys(config[section].env)) {
      if (/^SHINYDESK_/i.test(name))
        report.error(
          `${section}.env.${name}`,
          'is reserved: shinydesk sets the SHINYDESK_ variables itself. Rename it.',
        );
    }
  }
  checkDownloads(config, report);
  checkPermissions(config, report);
  // A Flatpak updates from its repository, and a snap from its store.
  const { targets } = config.build;
  const needsFeed =
    targets.length === 0 || targets.some((one) => one !== 'flatpak' && one !== 'snap');
  if (config.updates.enabled && needsFeed) checkUpdates(config.updates, report);
}

function checkDownloads({ dependencies }: Config, report: KeyReport): void {
  for (const language of ['r', 'python'] as const) {
    const { download, download_for: each } = dependencies[language];
    const named = Object.entries(each ?? {}).map(([machine, { url }]) => [
      `download_for.${machine}`,
      url,
    ]);
    for (const [key, url = ''] of [['download', download?.url], ...named]) {
      if (!/^[a-z][a-z\d+.-]+:/i.test(url)) continue;
      if (URL.canParse(url) && /^(?:https?|file):/i.test(url) && !isPlainHttp(url)) continue;
      report.error(
        `dependencies.${language}.${key}.url`,
        'must be an https address or a local file. Plain http works on loopback only.',
      );
    }
  }
}

function checkUpdates({ provider, github, generic, s3 }: Config['updates'], report: KeyReport) {
  const needed = {
    github: { owner: github.owner, repo: github.repo },
    generic,
    s3: { bucket: s3.bucket },
  }[provider];
  for (const [name, value] of Object.entries(needed)) {
    if (value !== null) continue;
    report.error(
      `updates.${provider}.${name}`,
      `is needed for updates from the ${provider} provider. Add it, or set updates.enabled to false.`,
    );
  }
  if (provider === 'generic' && generic.url && isPlainHttp(generic.url)) {
    report.warn(
      'updates.generic.url',
      'is plain http, so others on the network could swap an update, and the app will not use it. Serve the feed over https.',
    );
  }
}

function isPlainHttp(address: string): boolean {
  const url = new URL(address);
  return url.protocol === 'http:' && !isLoopback(url);
}
