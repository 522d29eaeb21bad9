import path from 'node:path';
import type { Manifest } from '../../config/manifest.js';
import { titleOf } from '../../shared/failure.js';
import { FailureError } from '../../system/failure.js';
import type { TaskContext } from '../../system/task-context.js';
import { compareVersions } from '../../system/versions.js';
import { PLATFORM_NAMES, type Platform } from '../build.js';
import { entriesOf } from '../../system/file-tree.js';
import { bringLibraries } from './bring-libraries.js';
import { repointAtBundledR } from './repoint-r.js';
import { readBundle } from './unmet-needs.js';

const NAMES_SHOWN = 5;

const REMEDIES: Record<Platform, string> = {
  linux: 'Install it here and export again, so that it is brought along.',
  win: 'Your users have to install it, or the part of the app that loads it fails.',
  mac: "Your users have to install it. CRAN's and PyPI's own builds seldom need such a library.",
};

/** The longest path that works, and the longest folder that an app is likely to be installed in. */
const PATH_LIMITS: Partial<Record<Platform, { limit: number; prefix: (slug: string) => string }>> =
  {
    win: {
      limit: 259,
      // At an update, the installer moves each old file to a folder whose name has 23 characters.
      prefix: (slug) =>
        `C:/Users/${'u'.repeat(20)}/AppData/Local/Programs/${slug.padEnd(19)}/resources/shinydesk/`,
    },
    mac: {
      limit: 1023,
      // Gatekeeper runs a downloaded app from a temporary folder.
      prefix: () => `${'t'.repeat(180)}/Contents/Resources/shinydesk/`,
    },
  };

/** Brings along what a machine with nothing installed would lack, and warns of the rest. */
export async function fitForCleanMachine(
  payload: string,
  { runtimes, slug, config }: Manifest,
  platform: Platform,
  context: TaskContext,
): Promise<void> {
  const glibc: string[] = [];
  for (const language of ['r', 'python'] as const) {
    const runtime = runtimes[language];
    if (runtime?.kind !== 'bundled') continue;
    let bundle = readBundle(runtime.dir, platform);
    if (platform === 'linux' && process.platform === 'linux') {
      const { prune } = config.dependencies[language];
      const brought = await bringLibraries(runtime.dir, bundle, prune, context).catch((error) => {
        if (!(error instanceof FailureError)) throw error;
        context.log.warn(
          `No library was brought along, as that needs patchelf, which you can also install yourself. ${titleOf(error.failure)}`,
        );
        return [];
      });
      if (brought.length > 0) {
        context.report({ detail: `Brought along from this system: ${some(brought)}` });
        bundle = readBundle(runtime.dir, platform);
      }
    }
    if (platform === 'mac') repointAtBundledR(runtime.dir, bundle);
    const users = new Map<string, string[]>();
    for (const one of bundle.code) {
      glibc.push(...(one.elf?.glibc ?? []));
      for (const need of bundle.unmetOf(one)) {
        users.set(need, [...(users.get(need) ?? []), path.relative(runtime.dir, one.file)]);
      }
    }
    for (const [need, files] of users) {
      context.log.warn(
        `${need} is neither in the bundle nor a part of ${PLATFORM_NAMES[platform]}. It is needed by ${some(files)}. ${REMEDIES[platform]}`,
      );
    }
  }
  const newest = [...new Set(glibc)].sort(compareVersions).at(-1);
  if (newest) context.report({ detail: `The bundle needs a Linux with glibc ${newest} or later` });
  warnOfLongPaths(payload, slug, platform, context);
}

function warnOfLongPaths(payload: string, slug: string, platform: Platform, { log }: TaskContext) {
  const rule = PATH_LIMITS[platform];
  if (!rule) return;
  const room = rule.limit - rule.prefix(slug).length;
  const long = [...entriesOf(payload)]
    .filter(({ relative, stats }) => !stats.isDirectory() && relative.length > room)
    .map(({ relative }) => relative);
  if (long.length === 0) return;
  log.warn(
    `${PLATFORM_NAMES[platform]} may fail to install or update a path of more than ${room} characters: ${some(long)}. Shorten your own, or add them to app.exclude.`,
  );
}

const some = (names: string[]) =>
  names.slice(0, NAMES_SHOWN).join(', ') +
  (names.length > NAMES_SHOWN ? ` and ${names.length - NAMES_SHOWN} more` : '');
