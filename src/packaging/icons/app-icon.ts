import fs from 'node:fs';
import path from 'node:path';
import type { Manifest } from '../../config/manifest.js';
import { MEGABYTE } from '../../config/text-file.js';
import { isFile, resolveTyped } from '../../system/files.js';
import type { TaskContext } from '../../system/task-context.js';
import type { Platform } from '../build.js';
import { isFullIco, isIcns, largestPng, toIcns, toIco } from './containers.js';
import { renderIconSet, type IconSet } from './render.js';

/** The app's icon on one platform. Nothing is drawn until it is asked for. */
export interface AppIcon {
  /** A PNG for the window, the tray and About. Undefined when the app has no icon of its own. */
  png(): Promise<Buffer | undefined>;
  sizes(): Promise<IconSet>;
  ico(): Promise<Buffer>;
  icns(): Promise<Buffer>;
}

const SIZE_LIMIT_MB = 20;
const SHARP_WIDTH = 256;
const TYPES: Record<string, string> = {
  '.svg': 'image/svg+xml',
  '.jpg': 'image/jpeg',
  '.jpeg': 'image/jpeg',
  '.gif': 'image/gif',
};

export function loadAppIcon(manifest: Manifest, platform: Platform, context: TaskContext): AppIcon {
  const { icon, icons } = manifest.config;
  const file = [icon, icons[platform], icons.linux, icons.mac, icons.win]
    .flatMap((typed) => (typed ? resolveTyped(manifest.root, typed) : []))
    .find(isFile);
  const fits = file !== undefined && fs.statSync(file).size <= SIZE_LIMIT_MB * MEGABYTE;
  const bytes = fits ? fs.readFileSync(file) : Buffer.alloc(0);
  const type = TYPES[path.extname(file ?? '').toLowerCase()];
  const found = type && bytes[0] !== 0x89 ? undefined : largestPng(bytes);
  if (found && found.width < SHARP_WIDTH) {
    context.log.warn(
      `${file} is ${found.width} pixels wide and will look blurred. Use 512 or more.`,
    );
  }

  const ownSizes = once(async () => {
    if (!file) return undefined;
    const drawing = renderIconSet(found?.png ?? bytes, found ? 'image/png' : (type ?? 'image/png'));
    const set = await drawing.catch(() => undefined);
    const advice = `Use a PNG of 512 pixels or more, up to ${SIZE_LIMIT_MB} MB.`;
    if (!set) context.log.warn(`${file} cannot be drawn, so the default icon stands in. ${advice}`);
    return set;
  });
  const sizes = once(async () => (await ownSizes()) ?? defaultSizes(context));
  const isReady = found !== undefined && found.width <= 1024;
  return {
    png: async () => (isReady ? found.png : (await ownSizes())?.get(512)),
    sizes,
    ico: async () => (isFullIco(bytes) ? bytes : toIco(await sizes())),
    icns: async () => (isIcns(bytes) ? bytes : toIcns(await sizes())),
  };
}

async function defaultSizes({ folders }: TaskContext): Promise<IconSet> {
  const file = path.join(folders.resources, 'icons', 'icon.png');
  const set = await renderIconSet(fs.readFileSync(file), 'image/png');
  if (!set) throw new Error(`${file} is damaged. Install shinydesk again.`);
  return set;
}

function once<T>(make: () => Promise<T>): () => Promise<T> {
  let made: Promise<T> | undefined;
  return () => (made ??= make());
}
